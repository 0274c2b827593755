import { Fifo } from "@gopipes/core/author";
import type { Packed } from "./batch.js";
import type { Lane } from "./lane.js";
import type { Reply } from "./messages.js";

/** Deals batches to lanes, and gives their replies back in the order of the batches. */
export class Turns {
  readonly #lanes: readonly Lane[];
  /** The lane of each batch that is under way, oldest first. */
  readonly #order = new Fifo<Lane>();
  #latest = -1;

  constructor(lanes: readonly Lane[]) {
    this.#lanes = lanes;
  }

  /** Of the lanes with room, the one with least to do. Equals take turns. */
  freeLane(): Lane | undefined {
    const next = this.#latest + 1;
    const free = [...this.#lanes.slice(next), ...this.#lanes.slice(0, next)].filter((lane) => lane.hasRoom);
    return free.sort((a, b) => a.batches - b.batches)[0];
  }

  deal(batch: Packed, lane: Lane): void {
    lane.deal(batch);
    this.#order.push(lane);
    this.#latest = this.#lanes.indexOf(lane);
  }

  /** The next reply that may go out. That of a lane with no batch to finish need not wait for any other. */
  next(): { readonly lane: Lane; readonly reply: Reply } | undefined {
    const first = this.#first();
    const isDue = (lane: Lane): boolean => lane === first || lane.batches === 0 || (!first && !lane.isOpen);
    const lane = this.#lanes.find((each) => each.hasReply && isDue(each));
    if (!lane) return undefined;
    const reply = lane.takeReply();
    if (reply.batch && lane === first) this.#order.shift();
    return { lane, reply };
  }

  /** Passes over the batches that will never be finished. */
  #first(): Lane | undefined {
    for (; this.#order.length > 0; this.#order.shift()) {
      const lane = this.#order.peek();
      if (lane.isOpen || lane.hasReply) return lane;
    }
    return undefined;
  }
}
