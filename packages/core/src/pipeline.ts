import type { Clock, ReceiveChannel } from "@gopipes/channel";

/**
 * What `newWithPipeline` accepts as `prev`. When the chain closes, the pipe calls `close()` and goes on
 * reading. Once that call has finished, it takes what is still in `pipelineChan`, and reads no more.
 */
export interface Pipeline<out T> {
  readonly pipelineChan: ReceiveChannel<T>;
  close(): unknown;
  /** Called in place of `close()` when the chain is aborted. */
  abort?(reason?: unknown): unknown;
}

/** A drop that is the pipe's job. It acks the item, and gives no warning. */
export type IntendedDrop = "filtered" | "duplicate" | "deleted" | "skipped" | "limited";

/** A loss. With no `onDrop`, the first of each kind in a pipe gives a process warning. */
export type UnintendedDrop = "error" | "overflow" | "too-large" | "expired" | "aborted";

export type DropReason = IntendedDrop | UnintendedDrop;

/** What a pipe is waiting for: `"nothing"` once it has ended. A pipe may add words of its own. */
export type WaitingOn = "input" | "output" | "work" | "tokens" | "acks" | "nothing" | (string & {});

/** One pipe's counts. `received = processed + dropped + held`, whenever they are read. */
export interface Stats {
  readonly name: string;
  readonly received: number;
  /** Items that the pipe has finished with: all that came of them has left it. */
  readonly processed: number;
  /** Values put on the output. */
  readonly sent: number;
  readonly held: number;
  readonly dropped: number;
  /** Only the reasons that have occurred. */
  readonly droppedBy: Readonly<Partial<Record<DropReason, number>>>;
  /**
   * Of those, the items that will be delivered again after all, because the pipe or its `onDrop` failed on
   * them.
   */
  readonly undoneBy?: Readonly<Partial<Record<DropReason, number>>>;
  /** In a pipe with the `retry` option: the attempts that were not an item's first. */
  readonly retries?: number;
  readonly waitingOn: WaitingOn;
}

export interface Report {
  /** The pipes that it covers, each after those that it reads. */
  readonly stages: readonly Stats[];
  /** Items that were still in those pipes when they were aborted, failed or gave up, and that no spool keeps. */
  readonly undelivered: number;
  /** Items that wait in the last `outChan`, or in each of a graph's, where they can still be read. */
  readonly unread: number;
}

export interface ReportOptions {
  /**
   * - `"chain"`, the default: the pipe and all those before it.
   * - `"graph"`: also every pipe that is connected to those, such as the other branches of a broadcast.
   */
  readonly scope?: "chain" | "graph" | undefined;
}

export interface PipeOptions<in In> {
  /** For stats and warnings. The default is the class's name. */
  readonly name?: string | undefined;
  /** Aborting it is the same as calling `abort()`. */
  readonly signal?: AbortSignal | undefined;
  readonly clock?: Clock | undefined;
  /**
   * Gets each dropped item, as it came in. Its source is told of the drop once this has returned, or its
   * promise has resolved. If it throws or rejects, the pipe fails and the item is delivered again.
   */
  readonly onDrop?: ((item: In, reason: DropReason, error?: unknown) => void) | undefined;
  /** Whether one item's error drops only that item, the default, or fails the pipe, so that the item is delivered again. */
  readonly onError?: "drop" | "fail" | undefined;
}

export interface CloseOptions {
  /** Milliseconds to let the chain drain before it is aborted. The default is 5,000. */
  readonly timeout?: number | undefined;
}

/** The second argument of a pipe's callback. */
export interface CallContext {
  /** Aborts when the pipe is aborted or fails, and so no longer wants the result. */
  readonly signal: AbortSignal;
}

/** An item whose outcome the reader reports. Only the first of these calls counts. */
export interface Delivery<out T> {
  readonly value: T;
  /** It is safe: the source can forget it. */
  ack(this: void): void;
  /** Deliver it again. */
  nak(this: void): void;
  /** It can never succeed: set it aside. */
  reject(this: void, error: unknown): void;
}

export interface Keyer<out K> {
  readonly key: K;
}

export interface Sizer {
  readonly size: number;
}

export interface Dataer {
  readonly data: Uint8Array;
}

export interface FileNamer {
  readonly fileName: string;
}

/** The capacity of the channels between pipes. */
export const CHANSIZE = 0;
