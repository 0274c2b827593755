import { isSummaryType, type MetricEvent, type MetricType } from "./events.js";
import type { Percentiles, SeriesTotal, Tags } from "./events.js";
import { finite } from "./finite.js";
import { Members } from "./members.js";
import type { Figures } from "./metric.js";
import { Samples } from "./samples.js";
import { copyOf } from "./tags.js";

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
  #percentiles: Percentiles | undefined;
  readonly #name: string;
  readonly #type: MetricType;
  readonly #tags: Tags | undefined;

  constructor(name: string, type: MetricType, tags: Tags | undefined) {
    this.#name = name;
    this.#type = type;
    this.#tags = tags;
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
  flush(timestamp: string): MetricEvent {
    const event: Record<string, unknown> = {
      format: "metric",
      timestamp,
      name: this.#name,
      type: this.#type,
    };
    if (this.#tags) event.tags = copyOf(this.#tags);
    if (this.#members) this.#total = this.#members.size;
    if (this.#samples) {
      this.#percentiles = this.#samples.percentiles();
      this.#earlierCount = finite(this.#earlierCount + this.#amount);
      event.count = this.#amount;
      Object.assign(event, this.#samples.extent(), this.#percentiles);
    } else event.value = this.#type === "counter" ? this.#amount : this.#total;
    this.#amount = 0;
    this.#samples = this.#members = undefined;
    return event as unknown as MetricEvent;
  }

  /** `isIdle`: nothing came in the last whole interval, so a set is empty. */
  total(isIdle: boolean): SeriesTotal {
    const [name, type] = [this.#name, this.#type];
    const tags = this.#tags && { tags: copyOf(this.#tags) };
    if (!isSummaryType(type))
      return { name, type, ...tags, value: type === "set" && isIdle ? 0 : this.#total };
    const percentiles = this.#percentiles && { percentiles: { ...this.#percentiles } };
    const count = finite(this.#earlierCount + this.#amount);
    return { name, type, ...tags, count, sum: this.#total, ...percentiles };
  }
}
