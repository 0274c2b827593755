import { sendAndConfirm } from "@gopipes/core";
import { SpoolPipe } from "@gopipes/spool";
import { tempPath } from "./command.js";
import { linesOf } from "./reliable.js";

export async function spoolWith(values: readonly unknown[], dir = tempPath("spool")) {
  const spool = SpoolPipe.new(dir);
  await Promise.all(values.map((value) => sendAndConfirm(spool.inChan, value)));
  await spool.abort();
  return dir;
}

/** A spool that holds an event for each of `linesOf(count)`. */
export const spoolOf = (count: number, dir?: string) =>
  spoolWith(
    linesOf(count).map((message) => ({ message })),
    dir,
  );
