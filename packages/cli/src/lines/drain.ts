import { causeOf, type LastPipe } from "@gopipes/core/author";
import { onStopSignals } from "../signals.js";
import { cannotRead, type Input } from "./input.js";

export interface Ending {
  /** What the chain failed with, if it did. */
  readonly error: unknown;
  /** The same, in words. */
  readonly problems: string[];
  /** A signal left a part of a file unread. A stream has no end to miss. */
  readonly missedEnd: boolean;
}

export const CUT_SHORT = "stopped before the end of the input";

/** After a signal, how long the lines that were already read may take. */
const DRAIN_TIME = 1000;

/** Runs a chain until its input ends, it fails or a signal stops it. `sink` need not end by itself. */
export async function drain(input: Input, datagrams: LastPipe, sink: LastPipe): Promise<Ending> {
  let interrupted = false;
  onStopSignals(
    () => {
      interrupted = true;
      void sink.close({ timeout: DRAIN_TIME });
    },
    () => void sink.abort(),
  );
  let error: unknown;
  const problems: string[] = [];
  try {
    await datagrams.done.finally(() => sink.close({ timeout: Infinity }));
  } catch (failure) {
    error = failure;
    problems.push(error === input.stream.errored ? cannotRead(input.path, error) : causeOf(error));
  }
  const missedEnd = interrupted && input.progress !== undefined && !input.stream.readableEnded;
  return { error, problems, missedEnd };
}
