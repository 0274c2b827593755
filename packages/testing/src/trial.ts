import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";
import { inspect } from "node:util";
import { nextTurn } from "@gopipes/core/author";
import type { DropReason, PipeOptions, Report, Stats } from "@gopipes/core";
import { settle } from "./settle.js";
import type { Probes, Subject, SubjectOptions, Testable } from "./subject.js";
import { type TrackedOptions, TrackedSource } from "./tracked-source.js";
import { VirtualClock } from "./virtual-clock.js";

export type AnySubject = Subject<unknown, Testable>;

export interface Setup
  extends Pick<TrackedOptions<unknown>, "end" | "failure">, Pick<PipeOptions<unknown>, "signal" | "onError"> {
  readonly items: unknown[];
  readonly onDrop?: () => Promise<void>;
  readonly probes?: Partial<Probes>;
}

const IDLE_PROBES: Probes = { call: () => Promise.resolve(), cleanUp: () => Promise.resolve() };

export function withProbes(options: PipeOptions<unknown>, probes?: Partial<Probes>): SubjectOptions {
  return Object.defineProperty(options, "probes", { value: { ...IDLE_PROBES, ...probes } });
}

/** How long the counts must stand still for a pipe that does real input or output to count as blocked. */
const QUIET_MS = 30;

/** One pipe under test, with all that goes into it and comes out of it. */
export class Trial {
  static async start(subject: AnySubject, setup: Setup): Promise<Trial> {
    const { items, signal, onError, end, failure, probes } = setup;
    const clock = new VirtualClock();
    const drops: DropReason[] = [];
    const onDrop = (_: unknown, reason: DropReason): unknown => {
      drops.push(reason);
      return setup.onDrop?.();
    };
    const options = withProbes({ clock, signal, onDrop, ...(onError && { onError }) }, probes);
    if ("createSource" in subject) {
      return new Trial(subject, await subject.createSource(items, options), undefined, clock, drops);
    }
    // A turn later, so that a check that reads is already waiting.
    const source = TrackedSource.from(items, { end, failure, start: nextTurn(), clock, onDrop() {} });
    return new Trial(subject, await subject.create(source, options), source, clock, drops);
  }

  /** What has been read from the output. */
  readonly outputs: unknown[] = [];
  /** Every reading of the counts so far. */
  readonly readings: Stats[] = [];

  private constructor(
    readonly subject: AnySubject,
    readonly pipe: Testable,
    readonly source: TrackedSource<unknown> | undefined,
    readonly clock: VirtualClock,
    readonly drops: readonly DropReason[],
  ) {
    // Each check asks for the outcome where it matters.
    pipe.done.catch(() => {});
  }

  get isSink(): boolean {
    return this.subject.written !== undefined || this.pipe.outChan === undefined;
  }

  stats(): Stats {
    const stats = this.pipe.stats();
    this.readings.push(stats);
    return stats;
  }

  /** Reads the output to its end. */
  async read(): Promise<void> {
    if (this.isSink) return;
    for await (const output of this.pipe.outChan ?? []) {
      this.outputs.push(output);
      this.stats();
      this.subject.onOutput?.(output, this.pipe);
    }
  }

  /** Reads all that comes of `count` items, and waits for the pipe to end. */
  async runToEnd(count: number): Promise<Report> {
    const reading = this.read();
    reading.catch(() => {});
    if (this.subject.endless) {
      await this.until("the pipe to finish its items", () => {
        const { processed, dropped } = this.stats();
        return processed + dropped >= count;
      });
      void this.pipe.close({ timeout: Infinity });
    }
    await this.within("the output to end", reading);
    return this.within("done to settle", this.pipe.done);
  }

  /** Checks what has come out against what should come of `items`. */
  async expectResultOf(items: unknown[], message: string): Promise<void> {
    const { subject } = this;
    if (this.isSink && !subject.written) return;
    const actual =
      (await subject.written?.(this.pipe)) ??
      this.outputs.map((output) => (subject.view ? subject.view(output) : output));
    const expected = subject.expected?.(items) ?? items;
    const arranged = (values: unknown[]): unknown[] =>
      subject.ordered === false ? values.map((value) => inspect(value, { depth: null })).sort() : values;
    try {
      assert.deepEqual(arranged(actual), arranged(expected));
    } catch (error) {
      assert.fail(`${message}\n${(error as Error).message}`);
    }
  }

  /** Waits for `promise`, letting both virtual and real time pass. */
  async within<T>(what: string, promise: Promise<T>): Promise<T> {
    let settled = false;
    promise.finally(() => (settled = true)).catch(() => {});
    await this.until(what, () => settled);
    return promise;
  }

  async until(what: string, happened: () => boolean): Promise<void> {
    const giveUp = realTime() + (this.subject.patience ?? 5000);
    for (await settle(); !happened(); await settle()) {
      const stats = this.stats();
      if (realTime() > giveUp)
        assert.fail(`waited in vain for ${what}; the pipe's stats are ${inspect(stats)}`);
      const timer = this.clock.timers.find(({ background }) => !background);
      // A disk takes real time, and a leap to the next timer would pass the deadline of a close().
      const storing = this.subject.stores && stats.waitingOn === "work";
      if (timer && !storing) await this.clock.advance(timer.due - this.clock.now());
      else await pause(1);
    }
  }

  /** Waits until the pipe has gone as far as it can with no reader, and no virtual time. */
  async blocked(): Promise<Stats> {
    for (let before = ""; ; await pause(QUIET_MS)) {
      await settle();
      const stats = this.stats();
      if (JSON.stringify(stats) === before) return stats;
      before = JSON.stringify(stats);
    }
  }
}

function realTime(): number {
  return process.uptime() * 1000;
}
