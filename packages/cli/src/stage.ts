import type { DropReason, PipeOptions } from "@gopipes/core";
import { causeOf } from "@gopipes/core/author";
import { say } from "./terminal.js";

type Causes<T> = Partial<Record<DropReason, string | ((item: T, error: unknown) => string)>>;

/**
 * The options of a stage: its name, and one line for the first drop of each kind, with its cause from
 * `causes` or from the error. What a stop leaves undelivered is told once, with the summary. `keep` gets
 * every drop first, and the item's source waits for it.
 */
export function stage<T = unknown>(
  name: string,
  causes: Causes<T> = {},
  keep?: (item: T, reason: DropReason, error: unknown) => Promise<void> | undefined,
): PipeOptions<T> {
  const announced = new Set<DropReason>(["aborted"]);
  const announce = (item: T, reason: DropReason, error: unknown): void => {
    if (announced.has(reason)) return;
    announced.add(reason);
    const given = causes[reason] ?? (error === undefined ? undefined : causeOf(error));
    const cause = typeof given === "function" ? given(item, error) : given;
    say(`${name} is dropping (${reason})${cause ? `: ${cause}` : ""}`);
  };
  const onDrop = (item: T, reason: DropReason, error: unknown): unknown =>
    keep?.(item, reason, error)?.then(() => announce(item, reason, error)) ?? announce(item, reason, error);
  return { name, onDrop };
}
