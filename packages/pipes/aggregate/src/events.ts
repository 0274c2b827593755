import type { StatsdEvent } from "@gopipes/codecs";

/** A bare tag has the value `""`, and a repeated one an array. */
export type Tags = Record<string, string | string[]>;

interface MetricFields {
  format: "metric";
  /** The end of the interval: ISO 8601 in UTC, to the millisecond. */
  timestamp: string;
  name: string;
  tags?: Tags;
}

export interface ValueEvent extends MetricFields {
  type: "counter" | "gauge" | "set";
  /** A counter's sum, scaled by its sample rates; a gauge's level; a set's size. */
  value: number;
}

export interface SummaryEvent extends MetricFields {
  type: "timer" | "histogram" | "distribution";
  /** Scaled by the sample rates. The other figures are of the samples that came. */
  count: number;
  sum: number;
  min: number;
  max: number;
  p50: number;
  p90: number;
  p95: number;
  p99: number;
}

/** One series in one interval. */
export type MetricEvent = ValueEvent | SummaryEvent;

export type MetricType = MetricEvent["type"];

export type Percentiles = Pick<SummaryEvent, "p50" | "p90" | "p95" | "p99">;

/** What comes out of an `AggregatePipe` that is given `T`. */
export type Aggregated<T> = Exclude<T, { format: "statsd"; type: MetricType }> | MetricEvent;

/** A series since it was first seen. A summary's `count` and `sum` are both scaled by the sample rates. */
export type SeriesTotal = Pick<MetricFields, "name" | "tags"> &
  (
    | Pick<ValueEvent, "type" | "value">
    | (Pick<SummaryEvent, "type" | "count" | "sum"> & { percentiles?: Percentiles })
  );

/** The StatsD events that are added up. */
export type Metric = Extract<StatsdEvent, { values: unknown }>;

export function isSummaryType(type: unknown): type is SummaryEvent["type"] {
  return type === "timer" || type === "histogram" || type === "distribution";
}

export function isMetricType(type: unknown): type is MetricType {
  return type === "counter" || type === "gauge" || type === "set" || isSummaryType(type);
}

/** Whether an item is an event that an `AggregatePipe` has made, rather than one that it passed through. */
export function isMetricEvent(item: unknown): item is MetricEvent {
  const event = item as Partial<MetricEvent> | null | undefined;
  return event?.format === "metric" && isMetricType(event.type);
}
