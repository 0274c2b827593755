// All that the command says goes to standard error, a line at a time, and through here.
import { setTimeout as delay } from "node:timers/promises";
import { printable } from "@gopipes/core/author";

export const ExitCode = { ok: 0, failure: 1, usage: 2 } as const;

/** How long the last lines may wait for a reader of standard error that is behind. */
const LAST_WORDS = 1000;
const ERASE_TO_END = "\u001b[K";

// With nobody to hear it, the service goes on.
process.stderr.on("error", () => {});

let showsStatus = false;
let speak = (line: string): void => {
  clearStatus();
  process.stderr.write(`${printable(line)}\n`);
};

export function say(line: string): void {
  speak(line);
}

/** For a worker, whose lines the main thread says. */
export function sayThrough(speaker: (line: string) => void): void {
  speak = speaker;
}

/** For a terminal: a line that the next one replaces. It is cut to fit, as one that wraps could not be erased. */
export function showStatus(line: string): void {
  const width = (process.stderr.columns || 80) - 1;
  process.stderr.write(`\r${printable(line).slice(0, width)}${ERASE_TO_END}`);
  showsStatus = true;
}

export function clearStatus(): void {
  if (showsStatus) process.stderr.write(`\r${ERASE_TO_END}`);
  showsStatus = false;
}

/** Commander ends a message with a newline, and puts a suggestion on a line of its own. */
export function sayUsageError(message: string): void {
  const line = message.trimEnd().replace("\n(Did you mean", " (Did you mean");
  // It quotes an unknown flag or a bad value, which can hold a URL with a password, or a token in its path or query.
  if (!/^error: (?:unknown|option|command-argument) /.test(line)) return say(line);
  const pathAndQuery = /(:\/\/[^/?#']*)[/?#].*(?='(?: is invalid| \(Did you mean|$))/s;
  say(line.replace(/:\/\/.*@/s, "://***@").replace(pathAndQuery, "$1/***"));
}

/** Node would print a pipe's warning in two lines, with advice that is for programmers. */
export function sayWarnings(): void {
  const others = process.listeners("warning");
  process.removeAllListeners("warning").on("warning", (warning) => {
    if (warning.name === "GopipesWarning") say(`warning: ${warning.message}`);
    else for (const listener of others) listener(warning);
  });
}

/** Such as "1 line" or "3 lines". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Node lets go of signals while it winds down by itself, and a late copy of one would then kill it. */
export async function exit(): Promise<never> {
  const flushed = new Promise((resolve) => process.stderr.write("", resolve));
  await Promise.race([flushed, delay(LAST_WORDS)]);
  process.exit();
}
