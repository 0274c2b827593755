import { type Command, InvalidArgumentError } from "commander";
import * as values from "../values.js";

export interface AggregateFlags {
  readonly aggregate?: number;
  readonly aggregateSeries?: number;
  readonly aggregateIdle?: number;
}

function interval(text: string): number {
  const time = values.positiveDuration(text);
  if (time < 1) throw new InvalidArgumentError("Expected at least 1ms.");
  return time;
}

export function addAggregateFlags(command: Command): Command {
  return command
    .option(
      "--aggregate <time>",
      "add up StatsD metrics: one event for each series in each interval of this length",
      interval,
    )
    .option(
      "--aggregate-series <n>",
      "the most series to track; metrics of further series are dropped (default: 100000)",
      values.positiveInteger,
    )
    .option(
      "--aggregate-idle <time>",
      "forget a series that is idle for this time (default: 10m, or three intervals)",
      values.positiveDuration,
    )
    .hook("preAction", () => {
      const { aggregate, aggregateSeries, aggregateIdle } = command.opts<AggregateFlags>();
      if (aggregate === undefined && (aggregateSeries ?? aggregateIdle) !== undefined)
        command.error(`error: --aggregate-${aggregateSeries ? "series" : "idle"} needs --aggregate TIME`);
    });
}
