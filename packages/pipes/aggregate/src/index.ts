export { AggregatePipe, type AggregateStats } from "./aggregate.js";
export { isMetricEvent } from "./events.js";
export type { Aggregated, MetricEvent, MetricType, SeriesTotal, SummaryEvent, ValueEvent } from "./events.js";
export { createGraphiteEncoder, type GraphiteEncoder } from "./graphite.js";
export type { AggregateOptions } from "./options.js";
export { formatPrometheus } from "./prometheus.js";
