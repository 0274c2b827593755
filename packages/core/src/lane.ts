// The express lane, for pipes that are a function and nothing more.
//
// While such a pipe is idle, its lane is open: an item is converted and passed to the next open lane in
// a loop, without becoming a `HeldItem`, and without the pipe leaving its place at the input channel.
// Anything out of the ordinary (a promise, a throw, no receiver, an event during the call) closes the
// lane, and the item goes on through the stage as if it had come that way.
import type { Receipt } from "@gopipes/channel/internal";
import type { Calls } from "./calls.js";
import { dispatcher, unwind } from "./dispatch.js";
import type { Ledger } from "./ledger.js";
import type { Outlet } from "./outlet.js";
import type { CallContext } from "./pipeline.js";
import { isThenable } from "./promises.js";
import { isSkip } from "./skip.js";
import type { Stage } from "./stage.js";

// Numbers, since testing one is quicker than testing a field that might hold anything.
const CLOSED = 0;
const OPEN = 1;
const BUSY = 2;

/** It has no `#` members: the next lane may come from another copy of this package. */
export class Lane<In, Out> {
  private state = CLOSED;
  private readonly stage: Stage<In, Out>;
  private readonly ledger: Ledger<In, Out>;
  private readonly outlet: Outlet<In, Out>;
  private readonly calls: Calls<In, Out>;
  private readonly fn: (value: In, context: CallContext) => unknown;
  private readonly context: CallContext;
  private readonly isSink: boolean;

  constructor(stage: Stage<In, Out>, calls: Calls<In, Out>) {
    this.stage = stage;
    this.ledger = stage.ledger;
    this.outlet = stage.outlet;
    this.calls = calls;
    this.fn = calls.fn;
    this.context = calls.context;
    this.isSink = calls.isSink;
  }

  get isOpen(): boolean {
    return this.state === OPEN;
  }

  open(): void {
    this.state = OPEN;
  }

  close(): void {
    this.state = CLOSED;
  }

  /** Takes an item. The lane must be open. */
  run(value: In, receipt: Receipt | undefined): void {
    dispatcher.depth++;
    Lane.follow(this as Lane<unknown, unknown>, value, receipt);
    unwind();
  }

  private static follow(lane: Lane<unknown, unknown>, value: unknown, receipt: Receipt | undefined): void {
    for (;;) {
      const { stage, ledger, outlet, fn } = lane;
      ledger.received++;
      lane.state = BUSY;
      stage.running = true;
      let result: unknown;
      try {
        result = fn(value, lane.context);
      } catch (error) {
        return lane.threw(value, receipt, error);
      }
      if (lane.state !== BUSY || isThenable(result)) return lane.handOver(value, receipt, result);
      stage.running = false;
      lane.state = OPEN;

      const next = outlet.nextLane;
      if (next === undefined || next.state !== OPEN || isSkip(result))
        return lane.leave(value, receipt, result);
      ledger.processed++;
      outlet.sent++;
      lane = next;
      value = result;
    }
  }

  /** Finishes with an item that cannot go on to another lane. */
  private leave(value: In, receipt: Receipt | undefined, result: unknown): void {
    if (this.isSink) {
      this.ledger.processed++;
      receipt?.("ack");
    } else if (isSkip(result)) {
      if (this.ledger.filterQuietly()) receipt?.("ack");
      else this.handOver(value, receipt, result);
    } else if (this.outlet.wanted) {
      this.ledger.processed++;
      this.outlet.hand(result as Out, receipt);
    } else this.handOver(value, receipt, result);
  }

  private handOver(value: In, receipt: Receipt | undefined, result: unknown): void {
    this.stage.takeOver(value, receipt, (item) => this.calls.accept(item, result));
  }

  private threw(value: In, receipt: Receipt | undefined, error: unknown): void {
    this.stage.takeOver(value, receipt, (item) => item.drop("error", error));
  }
}
