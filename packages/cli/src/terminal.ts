// All that the command says goes to standard error, a line at a time, and through here.
import { setTimeout as delay } from "node:timers/promises";
import { printable } from "@gopipes/core/author";

export const ExitCode = { ok: 0, failure: 1, usage: 2 } as const;

/** How long the last lines may wait for a reader of standard error that is behind. */
const LAST_WORDS = 1000;

// With nobody to hear it, the service goes on.
process.stderr.on("error", () => {});

export function say(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

/** Commander ends a message with a newline, and puts a suggestion on a line of its own. */
export function sayUsageError(message: string): void {
  say(message.trimEnd().replace("\n(Did you mean", " (Did you mean"));
}

/** Node lets go of signals while it winds down by itself, and a late copy of one would then kill it. */
export async function exit(): Promise<never> {
  const flushed = new Promise((resolve) => process.stderr.write("", resolve));
  await Promise.race([flushed, delay(LAST_WORDS)]);
  process.exit();
}
