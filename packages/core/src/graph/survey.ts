import { refuse } from "@gopipes/channel/internal";
import { upTo } from "./walk.js";
import { findStage } from "./find.js";
import type { Stats } from "../pipeline.js";

/** A pipe as an onlooker sees it. Unlike awaiting `done`, looking does not count as hearing of a failure. */
export interface Surveyed {
  /** The pipes that it reads, as positions in the survey. */
  readonly inputs: readonly number[];
  /** Whether it has items of its own, rather than only those that it is sent. */
  readonly isSource: boolean;
  stats(): Stats;
  /** `"failed"` once its own failure, or that of a pipe connected to it, has reached it. */
  state(): "running" | "ended" | "failed";
}

/** The pipes up to each of `lasts`, once each, and each after those that it reads. `name` is for errors. */
export function survey(name: string, lasts: readonly unknown[]): Surveyed[] {
  const stages = upTo(lasts.map((last) => findStage(last) ?? refuse(name, "a pipe", last)));
  const positions = new Map(stages.map((stage, position) => [stage, position]));
  return stages.map((stage) => ({
    inputs: stage.links.before.flatMap((input) => positions.get(input) ?? []),
    isSource: stage.role !== "relay",
    stats: () => stage.stats(),
    state: () => (stage.status.failure !== undefined ? "failed" : stage.status.flowing ? "running" : "ended"),
  }));
}
