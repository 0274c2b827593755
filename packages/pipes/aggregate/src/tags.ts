import { refuse } from "@gopipes/core/author";
import type { Tags } from "./events.js";

/** A tag's name and its distinct values, in order. */
export type Tag = readonly [name: string, values: readonly string[]];

/** What stands for a bare tag's value in Graphite and Prometheus, which both take an empty one for no tag. */
export const BARE = "_";

/** The same list for the same tags, in whatever order they were sent. */
export function listTags(tags: Tags | undefined): Tag[] {
  if (tags === undefined) return [];
  return Object.keys(tags)
    .sort()
    .map((name) => [name, valuesOf(tags[name])]);
}

function valuesOf(given: unknown): string[] {
  if (typeof given === "string") return [given];
  if (!Array.isArray(given) || given.length === 0 || !given.every((value) => typeof value === "string"))
    refuse("A metric's tag", "a string or an array of them", given);
  return [...new Set(given as string[])].sort();
}
