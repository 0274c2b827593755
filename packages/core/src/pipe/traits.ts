import type { Role } from "../graph/node.js";

/** What a pipe's class, rather than its user, says about it. */
export interface PipeTraits {
  /**
   * - `"relay"`, the default: the output ends once the input has, and nothing is held.
   * - `"source"`: the pipe has items of its own, and calls `end()` after the last.
   * - `"duplex"`: a source whose input goes elsewhere, as a socket's does. On `close()`, that input
   *   stays open until the chain has drained.
   * - `"store"`: a source of what it has stored of its input, as a spool is. It keeps each item until
   *   that is acked, so what the pipes after it give up is not `undelivered`.
   */
  readonly role?: Role;
  readonly outCapacity?: number | undefined;
  /** Takes an item only while a receiver waits at the output, and so never reads ahead. */
  readonly onDemand?: boolean | undefined;
  /** For a pipe with several inputs that only passes items on: it takes one from each at once, which is quicker than turns. */
  readonly passesOn?: boolean | undefined;
  /** For a queue that drops an item rather than hold its sender back: a slow pipe after it holds up none before it. */
  readonly dropsWhenFull?: boolean | undefined;
  /**
   * For a pipe that gathers many items before it acts: whether it has room for another, and nothing else
   * to do until something wakes it. While it says so, `step` is not called after each item.
   */
  readonly isGathering?: (() => boolean) | undefined;
  /**
   * For an `onRelease` that waits for a disk or a server: the least time, in real milliseconds, that it gets
   * after an abort or a failure.
   */
  readonly grace?: number | undefined;
}
