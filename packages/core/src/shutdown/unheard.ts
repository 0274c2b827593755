// A failure causes no unhandled rejection. So one that nobody hears of gets a warning.
import { causeOf, nextTurn, printable, warn } from "@gopipes/channel/internal";
import type { Node } from "../graph/node.js";
import { upTo } from "../graph/walk.js";

/** Who would hear of a stage's failure. */
export class Audience {
  #listens = false;
  #failureSuffices = false;

  /** Whether someone has awaited the stage's end. */
  get listens(): boolean {
    return this.#listens;
  }

  /** At the end of a chain: whether its failure says enough, so that the items that it costs need no warning. */
  get failureSuffices(): boolean {
    return this.#failureSuffices;
  }

  listen(): void {
    this.#listens = true;
  }

  acceptFailureAlone(): void {
    this.#failureSuffices = true;
  }
}

export async function warnIfUnheard(last: Node): Promise<void> {
  await nextTurn();
  const { owned, errorSeen, readers, error } = last.output;
  const { failure } = last.status;
  if (owned || last.links.after.size > 0 || errorSeen || (readers > 0 && error !== undefined)) return;
  const failed = upTo([last]).filter(({ status }) => Object.is(status.failure, failure));
  if (failed.some(({ audience }) => audience.listens)) return;
  const name = printable((failed[0] as Node).name);
  warn(`${name} failed, and nothing awaits its done or close(): ${causeOf(failure)}`, "GOPIPES_FAILURE");
}
