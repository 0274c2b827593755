import { performance } from "node:perf_hooks";
import type { Clock } from "@gopipes/channel";
import type { WaitingOn } from "@gopipes/core";
import { causeOf, warn } from "@gopipes/core/author";
import { type Chain, IS_LOSS, ownFields, REASONS } from "./chain.js";

export const INTERVAL = 1000;
export const SPAN = 300_000;

/** One stage's totals at one moment. */
export interface Reading {
  readonly processed: number;
  /** Dropped as the pipe's job. */
  readonly shed: number;
  /** Dropped otherwise, or by the kernel on the way to the pipe. */
  readonly lost: number;
  readonly held: number;
  readonly waitingOn: WaitingOn;
}

export interface Sample {
  readonly time: number;
  /** The share of the time since the last sample in which the event loop had work. */
  readonly busy: number;
  readonly stages: readonly Reading[];
}

/** The last few minutes of a chain, oldest first. */
export class History {
  readonly samples: Sample[] = [];
  readonly #chain: Chain;
  readonly #clock: Clock;
  #loop = performance.eventLoopUtilization();
  #warned = false;

  constructor(chain: Chain, clock: Clock) {
    this.#chain = chain;
    this.#clock = clock;
  }

  /** Samples now and then at each interval, until the function that it returns is called. */
  start(): () => void {
    let cancel: () => void;
    const tick = (): void => {
      cancel = this.#clock.setTimer(tick, INTERVAL, { background: true });
      try {
        this.#sample();
      } catch (error) {
        // A pipe's own stats() can throw, and looking at a service must not end it.
        if (!this.#warned) warn(`monitor cannot read the chain: ${causeOf(error)}`, "GOPIPES_FAILURE");
        this.#warned = true;
      }
    };
    tick();
    return () => cancel();
  }

  #sample(): void {
    const stages = this.#chain.read().map((stats): Reading => {
      const { processed, dropped, droppedBy, held, waitingOn } = stats;
      const shed = REASONS.reduce((sum, reason) => sum + (IS_LOSS[reason] ? 0 : (droppedBy[reason] ?? 0)), 0);
      const lost = dropped - shed + (ownFields(stats).get("kernelDropped") ?? 0);
      return { processed, shed, lost, held, waitingOn };
    });
    const loop = performance.eventLoopUtilization();
    const busy = performance.eventLoopUtilization(loop, this.#loop).utilization || 0;
    this.#loop = loop;
    this.samples.push({ time: this.#clock.now(), busy, stages });
    if (this.samples.length > SPAN / INTERVAL + 1) this.samples.shift();
  }
}
