// All that passes between the main thread and a worker.
import type { Outcome, Stats } from "@gopipes/core";

/** From the main thread. */
export type Order =
  | { readonly kind: "batch"; readonly records: ArrayBuffer; readonly receipts: boolean }
  /** Lines of this `weight` have been passed on, which makes room for others. */
  | { readonly kind: "room"; readonly weight: number }
  | { readonly kind: "settled"; readonly receipt: number; readonly outcome: Outcome }
  | { readonly kind: "kept"; readonly id: number; readonly error: string | undefined }
  /** `close` starts the drain, while batches still come. `end` follows the last of them. */
  | { readonly kind: "close" | "end" | "abort" };

/** From a worker. */
export type Note =
  | News
  | { readonly kind: "ready"; readonly layout: Layout }
  | { readonly kind: "say"; readonly line: string }
  | { readonly kind: "failed"; readonly cause: string; readonly stage: string | undefined }
  | { readonly kind: "keep"; readonly id: number; readonly rejections: unknown[]; readonly durably: boolean }
  | { readonly kind: "done" };

/** What a worker has done, all as of one moment. So if it dies, its last counts agree with the lines that came. */
export interface News extends Reply {
  readonly kind: "news";
  /** Items are numbered from 0, in the order in which this worker was dealt them. */
  readonly settled: Readonly<Record<Outcome, readonly number[]>>;
  /** Its chain has failed, or wants no more. */
  readonly stopped: boolean;
  /** `Counts` as JSON, which the main thread parses only when they are asked for. */
  readonly counts: string;
}

export interface Reply {
  readonly lines: Lines | undefined;
  /** Set if these are the last lines of a batch. */
  readonly batch: Timing | undefined;
}

export interface Lines {
  readonly records: ArrayBuffer;
  /** Set if the worker waits to hear what becomes of them. */
  readonly receipt: number | undefined;
}

export interface Timing {
  readonly items: number;
  readonly lines: number;
  readonly milliseconds: number;
}

export interface Counts {
  /** The items that it was dealt, and that its stages account for. */
  readonly taken: number;
  /** Those of the main chain, then those of the side branches. */
  readonly stages: readonly Stats[];
}

export interface Layout {
  /** How many stages the main chain has: two or more. */
  readonly length: number;
  /** For each stage of a side branch, the position of the stage that it reads. */
  readonly sides: readonly number[];
  /** The positions of the queues that drop when they are full. */
  readonly dropping: readonly number[];
  readonly warnings: readonly string[];
}

/** The most `weight` of lines that a worker may have on their way. */
export const WINDOW = 2 * 2 ** 20;

/** A message counts for something too, which bounds their number. */
export function weight({ records }: Lines): number {
  return records.byteLength + 1024;
}
