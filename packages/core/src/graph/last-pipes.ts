import { refuse } from "@gopipes/channel/internal";
import type { CloseOptions, Report, ReportOptions } from "../pipeline.js";
import type { Stage } from "../runtime/stage.js";
import { findStage } from "./find.js";
import { connectedTo, endsOf } from "./walk.js";

/** A pipe that no other follows. */
export interface LastPipe {
  readonly done: Promise<Report>;
  close(options?: CloseOptions): Promise<Report>;
  abort(reason?: unknown): Promise<Report>;
  report(options?: ReportOptions): Report;
}

/**
 * Where the graphs of `pipes` end, as things stand, for closing branches that someone else has made. `name` is for errors.
 *
 * @example
 * await Promise.all(lastPipes("sink", [sink]).map((last) => last.close({ timeout: 5_000 })));
 */
export function lastPipes(name: string, pipes: readonly unknown[]): LastPipe[] {
  const stages = connectedTo(pipes.map((pipe) => findStage(pipe) ?? refuse(name, "a pipe", pipe)));
  return endsOf(stages).map((stage) => (stage as Stage<unknown, unknown>).pipe as object as LastPipe);
}
