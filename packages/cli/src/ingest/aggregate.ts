// Loaded only for --aggregate.
import { AggregatePipe, formatPrometheus } from "@gopipes/aggregate";
import type { Pipeline } from "@gopipes/core";
import { causeOf } from "@gopipes/core/author";
import { stage } from "../stage.js";
import type { IngestFlags } from "./chain.js";
import type { Plan } from "./plan.js";

export interface Aggregate {
  readonly pipe: AggregatePipe<unknown>;
  /** To say at the start. */
  readonly hints: readonly string[];
  readonly metricsPages: { readonly statsd: () => string };
  /** How many fewer events it has given than it took metrics for them. */
  merged(): number;
  summarize(): string;
}

export function aggregate(
  events: Pipeline<unknown>,
  interval: number,
  flags: IngestFlags,
  plan: Plan,
): Aggregate {
  const overflow = (_: unknown, error: unknown): string =>
    causeOf(error).replace(/^a series .*/, "$&; see --aggregate-series");
  const pipe = AggregatePipe.newWithPipeline(events, interval, {
    ...stage("aggregate", { overflow }),
    maxSeries: flags.aggregateSeries,
    maxIdle: flags.aggregateIdle,
  });
  return {
    pipe,
    hints: hintsFor(flags, plan),
    metricsPages: { statsd: () => formatPrometheus(pipe.totals()) },
    merged() {
      const { aggregated, flushed } = pipe.stats();
      return aggregated - flushed;
    },
    summarize() {
      const { aggregated, flushed, processed } = pipe.stats();
      return `aggregate: metrics taken in ${aggregated}, series events made ${flushed}; other events passed ${processed - aggregated}`;
    },
  };
}

function hintsFor({ reliable, dedupe, workers, pipeline }: IngestFlags, { outputs }: Plan): string[] {
  const relays = outputs.filter(({ url }) => url?.option("format", String) === "statsd");
  return [
    reliable
      ? "with --aggregate, a metric is acked only when its interval is over: a sender can send at most 1024 " +
        "lines in an interval, and its --ack-timeout must be longer than the interval"
      : [],
    workers > 1 && pipeline === undefined
      ? "starting no workers: with --aggregate they would run only --pipeline, and there is none"
      : [],
    dedupe === undefined
      ? []
      : "warning: --dedupe comes before --aggregate, so a metric that a host repeats, such as hits:1|c, counts once",
    relays.map(
      ({ title }) =>
        `warning: ${title} has format=statsd, and gets no metrics, as --aggregate replaces them all`,
    ),
  ].flat();
}
