import { refuse } from "@gopipes/channel/internal";
import type { ReportOptions, Stats } from "../pipeline.js";
import { DROPS_WHEN_FULL, findStage } from "./find.js";
import { inScope } from "./report.js";

/** A read-only view of a pipe. Unlike awaiting `done`, reading it does not mark a failure as handled. */
export interface Surveyed {
  /** The pipes that it reads, as positions in the survey. */
  readonly inputs: readonly number[];
  /** Whether it has items of its own, rather than only those that it is sent. */
  readonly isSource: boolean;
  /** Whether it is a queue that drops an item rather than hold its sender back. */
  readonly dropsWhenFull?: boolean;
  stats(): Stats;
  /** `"failed"` once its own failure, or that of a pipe connected to it, has reached it. */
  state(): "running" | "ended" | "failed";
  /** Whether the failure is its own. */
  failedHere(): boolean;
  /** What it has failed with, or `undefined`. */
  failure(): unknown;
  /** Whether a loop, or a pipe that is not joined to it, is reading its output. */
  isReadFromOutside(): boolean;
  /** Resolves when it has ended its output. A failure does that at once to the pipe, and to all before it. */
  readonly drained: Promise<void>;
}

/**
 * The pipes up to each of `lasts`, or all in their graphs: once each, and each after those that it reads.
 * `name` is for errors.
 */
export function survey(name: string, lasts: readonly unknown[], { scope }: ReportOptions = {}): Surveyed[] {
  const stages = inScope(
    lasts.map((last) => findStage(last) ?? refuse(name, "a pipe", last)),
    scope,
  );
  const positions = new Map(stages.map((stage, position) => [stage, position]));
  return stages.map((stage) => {
    const { links, role, pipe, status, lifecycle } = stage;
    return {
      inputs: links.before.flatMap((input) => positions.get(input) ?? []),
      isSource: role !== "relay",
      dropsWhenFull: DROPS_WHEN_FULL in pipe,
      stats: () => stage.stats(),
      state: () => (status.failure !== undefined ? "failed" : status.flowing ? "running" : "ended"),
      failedHere: () => status.stop?.kind === "failure",
      failure: () => status.failure,
      isReadFromOutside: () => !stage.output.owned && stage.output.readers > 0,
      drained: lifecycle.drained,
    };
  });
}
