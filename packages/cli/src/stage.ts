import type { DropReason, PipeOptions } from "@gopipes/core";
import { causeOf } from "@gopipes/core/author";
import { say } from "./terminal.js";

type Causes = Partial<Record<DropReason, string>>;

/**
 * The options of a stage: its name, and one line for the first drop of each kind, with its cause from
 * `causes` or from the error. What a stop leaves undelivered is told once, with the summary.
 */
export function stage(name: string, causes: Causes = {}): PipeOptions<unknown> {
  const announced = new Set<DropReason>(["aborted"]);
  return {
    name,
    onDrop(_item, reason, error) {
      if (announced.has(reason)) return;
      announced.add(reason);
      const cause = causes[reason] ?? (error === undefined ? undefined : causeOf(error));
      say(`${name} is dropping (${reason})${cause ? `: ${cause}` : ""}`);
    },
  };
}
