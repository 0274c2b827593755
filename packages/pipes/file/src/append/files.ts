// What `AppendSink` asks of the one file, or the many, that it writes.
import type { Clock } from "@gopipes/channel";
import type { Item } from "@gopipes/core";
import type { Destination } from "./destination.js";
import type { Group, HeldRecord } from "./group.js";
import type { Settings } from "./options.js";

export interface Surroundings extends Settings {
  readonly clock: Clock;
  /** Its signal aborts when the pipe is stopped. */
  readonly context: { readonly signal: AbortSignal };
}

/** Bytes of a group that have been written, and the items that end in them, which are not yet finished. */
export interface Write {
  readonly destination: Destination;
  readonly group: Group;
  readonly count: number;
  readonly items: readonly HeldRecord[];
}

/** Only `reopen` is called between a `write` and the `finish` of all that it gave. */
export interface Files<T, W extends Write = Write> {
  /** Whether they are regular files. Nothing else is synced, or has a disk that can be full. */
  readonly areRegular: boolean;
  /** The records that wait. */
  readonly waiting: Pick<Group, "isEmpty" | "isFull" | "isAmple">;
  /** How long a record waits for others to share its write. */
  readonly linger: number;
  add(item: Item<T, never>): void;
  /** Writes some of what waits, at most once to each file. It gives nothing if it must be tried again later. */
  write(): W[];
  finish(write: W, durably: boolean): void;
  /** Takes effect by the next `maintain`. */
  reopen(): void;
  /** Does what no record brings about, and gives the most milliseconds until it should be called again. */
  maintain(): number;
  close(): Promise<void>;
}

export const LINGER = 1;
/** Others may be waiting for the room of a deleted file, which comes back only when it is closed. */
export const WATCH_INTERVAL = 1000;
/** The wall clock can jump, so no wait for a time on it is longer. */
export const LONGEST_WAIT = 60_000;
