// The express lane, for pipes that are a function and nothing more.
//
// While such a pipe is idle, its lane is open: an item is converted and passed to the next open lane in
// a loop, without becoming a `HeldItem`, and without the pipe leaving its place at the input channel.
// Anything out of the ordinary (a promise, a throw, no receiver, an event during the call) closes the
// lane, and the item goes on through the stage as if it had come that way.
//
// The loop touches nothing but lanes. So while a lane is open, its stage's counts are behind and its stage
// does not show as `running`. `close` puts both right, and whoever looks at a stage calls that first.
import type { Receipt } from "@gopipes/channel/internal";
import type { Calls } from "../pipe/calls.js";
import { dispatcher, unwind } from "./scheduler.js";
import type { Item } from "../items/item.js";
import type { Ledger } from "../items/ledger.js";
import type { Outlet } from "./outlet.js";
import type { CallContext } from "../pipeline.js";
import { isThenable } from "../pipe/promises.js";
import { isSkip } from "../skip.js";
import type { Stage } from "./stage.js";

// Numbers, since testing one is quicker than testing a field that might hold anything.
const CLOSED = 0;
const OPEN = 1;
const BUSY = 2;

/** It has no `#` members: the next lane may come from another copy of this package. */
export class Lane<In, Out> {
  private state = CLOSED;
  /** Items that have gone through since it opened. */
  private passed = 0;
  private next: Lane<Out, unknown> | undefined;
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
    this.next = this.outlet.nextLane;
  }

  close(): void {
    if (this.state === CLOSED) return;
    const { ledger, passed } = this;
    ledger.received += passed;
    ledger.processed += passed;
    if (!this.isSink) this.outlet.sent += passed;
    if (this.state === BUSY) {
      ledger.received++;
      this.stage.running = true;
    }
    this.passed = 0;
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
      const { fn } = lane;
      lane.state = BUSY;
      let result: unknown;
      try {
        result = fn(value, lane.context);
      } catch (error) {
        return lane.threw(value, receipt, error);
      }
      if (lane.state !== BUSY || isThenable(result)) return lane.handOver(value, receipt, result);
      lane.state = OPEN;

      const { next } = lane;
      if (next === undefined || next.state !== OPEN || isSkip(result))
        return lane.leave(value, receipt, result);
      lane.passed++;
      lane = next;
      value = result;
    }
  }

  /** Finishes with an item that cannot go on to another lane. */
  private leave(value: In, receipt: Receipt | undefined, result: unknown): void {
    if (this.isSink) {
      this.passed++;
      receipt?.("ack");
    } else if (isSkip(result)) {
      if (this.ledger.filterQuietly()) receipt?.("ack");
      else this.handOver(value, receipt, result);
    } else if (this.outlet.wanted) {
      this.ledger.received++;
      this.ledger.processed++;
      this.outlet.hand(result as Out, receipt);
    } else this.handOver(value, receipt, result);
  }

  private handOver(value: In, receipt: Receipt | undefined, result: unknown): void {
    this.divert(value, receipt, (item) => this.calls.accept(item, result));
  }

  private threw(value: In, receipt: Receipt | undefined, error: unknown): void {
    this.divert(value, receipt, (item) => item.drop("error", error));
  }

  private divert(value: In, receipt: Receipt | undefined, proceed: (item: Item<In, Out>) => void): void {
    // A lane that was closed during the call has counted the item, and the stage is about to.
    if (this.state === CLOSED) this.ledger.received--;
    else this.state = OPEN;
    this.stage.takeOver(value, receipt, proceed);
  }
}
