import { Channel } from "@gopipes/channel";
import { conduitOf } from "@gopipes/channel/internal";
import { STAGE } from "../graph/find.js";
import type { HeldItem, Item } from "../items/item.js";
import { SinkPipe } from "./pipe.js";
import { CHANSIZE, type Pipeline } from "../pipeline.js";

/** One of a pipe's several outputs. A pipe that follows it is part of the same chain. */
export interface Tap<T> {
  readonly pipeline: Pipeline<T>;
  /** Whether its reader waits. When that changes, `step` is called. */
  readonly wanted: boolean;
  /** Whether its reader has gone. */
  readonly closed: boolean;
  /** Sends the item's value, which must be `wanted`, with a share of its receipt. The item stays held. */
  give(item: Item<T, never>): void;
}

/** A pipe that passes its items to branches. It is aborted when the last branch is. */
export abstract class FanOutPipe<T> extends SinkPipe<T> {
  /** Makes an output, for `connect` to put a pipe on. If that throws, there is no trace of it. */
  protected tap<B>(connect: (tap: Tap<T>) => B): B {
    const stage = this[STAGE];
    const { outlet } = stage;
    const pipelineChan = new Channel<T>(CHANSIZE);
    const conduit = conduitOf<T>("branch", pipelineChan);
    const pipeline = { pipelineChan, close: () => this.close(), [STAGE]: stage };
    const branch = connect({
      pipeline,
      get wanted() {
        return conduit.wanted && outlet.clear;
      },
      get closed() {
        return conduit.closed;
      },
      give(item) {
        outlet.handTo(conduit, item.value, (item as HeldItem<T, never>).shareReceipt());
      },
    });
    conduit.supplier = stage;
    outlet.addTap(conduit);
    return branch;
  }
}
