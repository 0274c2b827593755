import { hasMethods, shown, warn, warnOfUnknownOptions } from "@gopipes/core/author";

export interface TerminalOptions {
  /** As the stream's own: aborting it closes the sources, and the terminal rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
}

/** Takes the options off the end of a terminal's arguments. A selector, a count or a destination is never such an object. */
export function takeOptions(given: unknown[]): TerminalOptions | undefined {
  const last = given.at(-1);
  if (typeof last !== "object" || last === null || hasMethods(last, "write") || "inChan" in last)
    return undefined;
  const isEmpty = Object.getPrototypeOf(last) === Object.prototype && Reflect.ownKeys(last).length === 0;
  return isEmpty || "signal" in last ? (given.pop() as TerminalOptions) : undefined;
}

/** A terminal can be a callback, and then gets anything as its options. So a bad signal is only warned of. */
export function signalOf(options: TerminalOptions | undefined): AbortSignal | undefined {
  if (options && Object.getPrototypeOf(options) === Object.prototype)
    warnOfUnknownOptions("A Stream terminal", options, { signal: true });
  const signal = options?.signal ?? undefined;
  if (signal === undefined || hasMethods(signal, "addEventListener")) return signal;
  warn(
    `A Stream terminal's signal must be an AbortSignal, got ${shown(signal)}; it is ignored`,
    "GOPIPES_OPTION",
  );
  return undefined;
}

/** What is left for the terminal's own operator. With nothing left, that needs no stage of its own. */
export function withoutSignal<O extends TerminalOptions>(
  options: O | undefined,
): Omit<O, "signal"> | undefined {
  if (options?.signal === undefined) return options;
  const { signal: _, ...own } = options;
  return Object.keys(own).length > 0 ? own : undefined;
}
