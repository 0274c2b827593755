import { isSummaryType, type MetricEvent, type MetricType, type SeriesTotal } from "./events.js";
import { finite } from "./finite.js";
import { nameIn, tagsIn } from "./key.js";
import { Members } from "./members.js";
import type { Figures } from "./metric.js";
import { Samples } from "./samples.js";

/** A series' figures in an interval that has ended. */
export interface Result {
  /** A summary's count, or else the event's value. */
  readonly amount: number;
  readonly samples: Samples | undefined;
}

/** One name, type and set of tags: its figures in the open interval, and what it remembers beyond that. */
export class Series {
  /** In the open interval: a counter's sum, or a summary's count. */
  #amount = 0;
  #samples: Samples | undefined;
  #members: Members | undefined;
  /** A counter's or a summary's sum since it was first seen, a gauge's level, or a set's last size. */
  #total = 0;
  /** A summary's count before the open interval. */
  #earlierCount = 0;
  #lastSamples: Samples | undefined;
  readonly #key: string;
  readonly #type: MetricType;

  constructor(key: string, type: MetricType) {
    this.#key = key;
    this.#type = type;
  }

  get members(): Pick<Members, "size" | "has"> | undefined {
    return this.#members;
  }

  /** Gives how many more bytes its samples or members now take. */
  add(metric: Figures): number {
    if (metric.type === "set") return (this.#members ??= new Members()).add(metric.values[0]);
    const weight = finite(1 / (metric.sampleRate ?? 1));
    let bytes = 0;
    for (const value of metric.values) {
      if (metric.type === "gauge") {
        this.#total = metric.delta ? finite(this.#total + value) : value;
        continue;
      }
      const isCounter = metric.type === "counter";
      this.#total = finite(this.#total + value * weight);
      this.#amount = finite(this.#amount + (isCounter ? value * weight : weight));
      if (!isCounter) bytes += (this.#samples ??= new Samples()).add(value);
    }
    return bytes;
  }

  /** Ends the open interval, to which something must have been added. */
  flush(): Result {
    const samples = this.#samples;
    if (this.#members) this.#total = this.#members.size;
    const amount = samples || this.#type === "counter" ? this.#amount : this.#total;
    if (samples) this.#earlierCount = finite(this.#earlierCount + amount);
    this.#amount = 0;
    this.#lastSamples = samples;
    this.#samples = this.#members = undefined;
    return { amount, samples };
  }

  eventOf({ amount, samples }: Result, timestamp: string): MetricEvent {
    const [format, name, type, tags] = ["metric" as const, nameIn(this.#key), this.#type, tagsIn(this.#key)];
    // Not spreads, which would double the cost of a flush.
    if (!isSummaryType(type))
      return tags
        ? { format, timestamp, name, type, tags, value: amount }
        : { format, timestamp, name, type, value: amount };
    const { sum, min, max, p50, p90, p95, p99 } = samples!.figures();
    return tags
      ? { format, timestamp, name, type, tags, count: amount, sum, min, max, p50, p90, p95, p99 }
      : { format, timestamp, name, type, count: amount, sum, min, max, p50, p90, p95, p99 };
  }

  /** `isIdle`: nothing came in the last whole interval, so a set is empty. */
  total(isIdle: boolean): SeriesTotal {
    const [name, type, tags] = [nameIn(this.#key), this.#type, tagsIn(this.#key)];
    if (!isSummaryType(type))
      return { name, type, ...(tags && { tags }), value: type === "set" && isIdle ? 0 : this.#total };
    const last = this.#lastSamples?.figures();
    const percentiles = last && {
      percentiles: { p50: last.p50, p90: last.p90, p95: last.p95, p99: last.p99 },
    };
    const count = finite(this.#earlierCount + this.#amount);
    return { name, type, ...(tags && { tags }), count, sum: this.#total, ...percentiles };
  }
}
