import { isSummaryType, type Metric, type MetricEvent, type MetricType } from "./events.js";
import type { Percentiles, SeriesTotal } from "./events.js";
import { finite } from "./finite.js";
import { Members } from "./members.js";
import { Samples } from "./samples.js";
import { type Tag, tagsField } from "./tags.js";

/** One name, type and set of tags: its figures in the open interval, and what it remembers beyond that. */
export class Series {
  readonly #name: string;
  readonly #type: MetricType;
  readonly #tags: readonly Tag[];
  /** In the open interval: a counter's sum, or a summary's count. */
  #amount = 0;
  #samples: Samples | undefined;
  #members: Members | undefined;
  /** A counter's or a summary's sum since it was first seen, a gauge's level, or a set's last size. */
  #total = 0;
  #totalCount = 0;
  #percentiles: Percentiles | undefined;

  constructor(name: string, type: MetricType, tags: readonly Tag[]) {
    this.#name = name;
    this.#type = type;
    this.#tags = tags;
  }

  /** What the open interval's samples or members take. */
  get bytes(): number {
    return (this.#samples ?? this.#members)?.bytes ?? 0;
  }

  get members(): Pick<Members, "size" | "has"> | undefined {
    return this.#members;
  }

  add(metric: Metric): void {
    if (metric.type === "set") return (this.#members ??= new Members()).add(metric.values[0]);
    const weight = finite(1 / (metric.sampleRate ?? 1));
    for (const value of metric.values) {
      if (metric.type === "gauge") {
        this.#total = metric.delta ? finite(this.#total + value) : value;
        continue;
      }
      this.#total = finite(this.#total + value * weight);
      if (metric.type === "counter") this.#amount = finite(this.#amount + value * weight);
      else {
        this.#amount = finite(this.#amount + weight);
        this.#totalCount = finite(this.#totalCount + weight);
        (this.#samples ??= new Samples()).add(value);
      }
    }
  }

  /** Ends the open interval, to which something must have been added. */
  flush(timestamp: string): MetricEvent {
    const [name, type, amount, samples] = [this.#name, this.#type, this.#amount, this.#samples];
    const tags = tagsField(this.#tags);
    if (this.#members) this.#total = this.#members.size;
    this.#amount = 0;
    this.#samples = this.#members = undefined;
    if (!isSummaryType(type))
      return {
        format: "metric",
        timestamp,
        name,
        type,
        ...tags,
        value: type === "counter" ? amount : this.#total,
      };
    const { sum, min, max } = samples!;
    this.#percentiles = samples!.percentiles();
    return {
      format: "metric",
      timestamp,
      name,
      type,
      ...tags,
      count: amount,
      sum,
      min,
      max,
      ...this.#percentiles,
    };
  }

  /** `isIdle`: nothing came in the last whole interval, so a set is empty. */
  total(isIdle: boolean): SeriesTotal {
    const [name, type] = [this.#name, this.#type];
    const tags = tagsField(this.#tags);
    if (!isSummaryType(type))
      return { name, type, ...tags, value: type === "set" && isIdle ? 0 : this.#total };
    const percentiles = this.#percentiles && { percentiles: { ...this.#percentiles } };
    return { name, type, ...tags, count: this.#totalCount, sum: this.#total, ...percentiles };
  }
}
