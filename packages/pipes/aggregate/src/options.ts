import type { DropReason, PipeOptions } from "@gopipes/core";
import { checkDuration, checkInteger } from "@gopipes/core/author";
import type { Bounds } from "./table.js";

export interface AggregateOptions<T> extends PipeOptions<T> {
  /** How many series it knows at one time, and how many events may wait for the reader. The default is 100,000. */
  readonly maxSeries?: number | undefined;
  /** Milliseconds after its last event at which a series is forgotten. The default is ten minutes, or three intervals if that is more. */
  readonly maxIdle?: number | undefined;
  /** The size of a series' name and tags together. The default is 1,024, and the most 1 MiB. */
  readonly maxNameBytes?: number | undefined;
  /** The members of one set in one interval. The default is 100,000. */
  readonly maxMembers?: number | undefined;
  /** What the members of all sets and the samples of all timers may take in one interval. The default is 128 MiB. */
  readonly maxBytes?: number | undefined;
  /** How many metrics with a receipt it holds, before its input waits for a flush. The default is 100,000. */
  readonly maxUnacked?: number | undefined;
}

export interface Limits extends Bounds {
  readonly maxIdle: number;
  readonly maxUnacked: number;
}

export function limitsOf(options: AggregateOptions<never>, interval: number): Limits {
  const count = (name: keyof Limits, usual: number, max?: number): number =>
    checkInteger(`AggregatePipe ${name}`, options[name] ?? usual, { min: 1, max });
  const { maxIdle = Math.max(600_000, 3 * interval) } = options;
  return {
    maxSeries: count("maxSeries", 100_000),
    maxNameBytes: count("maxNameBytes", 1024, 2 ** 20),
    maxMembers: count("maxMembers", 100_000),
    maxBytes: count("maxBytes", 128 * 2 ** 20),
    maxUnacked: count("maxUnacked", 100_000),
    maxIdle: checkDuration("AggregatePipe maxIdle", maxIdle, { infinite: true }),
  };
}

export type Refusals = Readonly<Record<keyof Bounds, readonly [DropReason, Error]>>;

/** How a metric is dropped at each bound. One error serves all, as a stack trace costs more than a metric. */
export function refusalsOf({ maxSeries, maxNameBytes, maxMembers, maxBytes }: Bounds): Refusals {
  return {
    maxSeries: ["overflow", new RangeError(`a series is new, and there are ${maxSeries} already`)],
    maxNameBytes: [
      "too-large",
      new RangeError(`a metric's name and tags have more than ${maxNameBytes} bytes`),
    ],
    maxMembers: ["overflow", new RangeError(`a set has ${maxMembers} members in this interval`)],
    maxBytes: [
      "overflow",
      new RangeError(`the sets and timers of this interval have taken ${maxBytes} bytes`),
    ],
  };
}
