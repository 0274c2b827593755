import { postponements } from "@gopipes/channel/internal";
import { nextTurn } from "@gopipes/core/author";

/** A chain that is endless and never blocked does not come to rest. */
const MOST_TURNS = 500;

/** Resolves when channels and pipes have done all that they can without waiting for time or I/O. */
export async function settle(): Promise<void> {
  for (let turns = 0, quiet = 0; quiet < 2 && turns < MOST_TURNS; turns++) {
    const before = postponements();
    await nextTurn();
    quiet = postponements() === before ? quiet + 1 : 0;
  }
}
