import { afterGrace } from "@gopipes/core/author";

/** Waits for users' code that has been told to stop, but not for good. `work` must not reject. */
export function withinGrace(work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => void work.then(afterGrace(resolve)).then(resolve));
}
