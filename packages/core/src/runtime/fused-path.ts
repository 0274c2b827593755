// The fused path, for pipes that are a function and nothing more.
//
// While such a pipe is idle, its path is open: an item is converted and passed to the next open path in
// a loop, without becoming a `HeldItem`, and without the pipe leaving its place at the input channel.
// Anything out of the ordinary (a promise, a throw, no receiver, an event during the call) diverts the
// item to the stage, where it goes on as if it had come that way.
//
// A pipe that has calls under way, and room for more, keeps its path open too. There every result is
// diverted, to take its place behind the others.
//
// The loop touches nothing but paths. So each keeps counts of its own, which `stats()` adds to the ledger's.
import type { Receipt } from "@gopipes/channel/internal";
import { isThenable } from "../pipe/promises.js";
import type { CallContext } from "../pipeline.js";
import { isSkip } from "../skip.js";
import { descend, unwind } from "./scheduler.js";

// Numbers, since testing one is quicker than testing a field that might hold anything.
const CLOSED = 0;
const OPEN = 1;
const CALLING = 2;
/** In a call whose result must be diverted. */
const DIVERTING = 3;

export interface Fusable<In, Out> {
  readonly fn: (value: In, context: CallContext) => unknown;
  readonly context: CallContext;
  /** A sink has no use for the results. */
  readonly isSink: boolean;
  /** Whether an item that is filtered needs only to be counted. */
  readonly filtersQuietly: boolean;
  readonly outlet: { readonly wanted: boolean; hand(value: Out, receipt: Receipt | undefined): void };
  /** Has the stage go on with an item for which `fn` has returned `result`. */
  returned(value: In, receipt: Receipt | undefined, result: unknown): void;
  threw(value: In, receipt: Receipt | undefined, error: unknown): void;
}

/** It has no `#` members: the next path may come from another copy of this package. */
export class FusedPath<In, Out> {
  private state = CLOSED;
  /** The state in which a call begins. */
  private onCall = CALLING;
  /** Items that went on to the next path, or ended here in a sink. */
  private passed = 0;
  /** Items that went on through the outlet. */
  private handed = 0;
  private skipped = 0;
  private next: FusedPath<Out, unknown> | undefined;
  private readonly pipe: Fusable<In, Out>;
  private readonly fn: Fusable<In, Out>["fn"];
  private readonly context: CallContext;

  constructor(pipe: Fusable<In, Out>) {
    this.pipe = pipe;
    this.fn = pipe.fn;
    this.context = pipe.context;
  }

  get isOpen(): boolean {
    return this.state === OPEN;
  }

  /** Whether the function has an item now. */
  get calling(): boolean {
    return this.state >= CALLING;
  }

  /** What has gone this way. `sent` leaves out what the outlet has counted. */
  get counts(): { processed: number; sent: number; filtered: number } {
    const { passed, handed, skipped } = this;
    return { processed: passed + handed, sent: this.pipe.isSink ? 0 : passed, filtered: skipped };
  }

  leadTo<Next>(next: FusedPath<Out, Next>): void {
    this.next = next as FusedPath<Out, unknown>;
  }

  open(holdsItems: boolean): void {
    this.state = OPEN;
    this.onCall = holdsItems ? DIVERTING : CALLING;
  }

  close(): void {
    this.state = this.state >= CALLING ? DIVERTING : CLOSED;
  }

  /** Takes an item. The path must be open. */
  run(value: In, receipt: Receipt | undefined): void {
    descend();
    FusedPath.follow(this as FusedPath<unknown, unknown>, value, receipt);
    unwind();
  }

  private static follow(
    path: FusedPath<unknown, unknown>,
    value: unknown,
    receipt: Receipt | undefined,
  ): void {
    for (;;) {
      const { fn } = path;
      path.state = path.onCall;
      let result: unknown;
      try {
        result = fn(value, path.context);
        // Inside the `try`, since a getter or a proxy can throw when it is asked for `then`.
        if (isThenable(result)) path.state = DIVERTING;
      } catch (error) {
        path.state = CLOSED;
        return path.pipe.threw(value, receipt, error);
      }
      if (path.state !== CALLING) return path.divert(value, receipt, result);
      path.state = OPEN;

      const { next } = path;
      if (next === undefined || next.state !== OPEN || isSkip(result))
        return path.leave(value, receipt, result);
      path.passed++;
      path = next;
      value = result;
    }
  }

  /** Finishes with an item that cannot go on to another path. */
  private leave(value: In, receipt: Receipt | undefined, result: unknown): void {
    const { pipe } = this;
    if (pipe.isSink) {
      this.passed++;
      receipt?.("ack");
    } else if (isSkip(result)) {
      if (!pipe.filtersQuietly) return this.divert(value, receipt, result);
      this.skipped++;
      receipt?.("ack");
    } else if (pipe.outlet.wanted) {
      this.handed++;
      pipe.outlet.hand(result as Out, receipt);
    } else this.divert(value, receipt, result);
  }

  private divert(value: In, receipt: Receipt | undefined, result: unknown): void {
    this.state = CLOSED;
    this.pipe.returned(value, receipt, result);
  }
}
