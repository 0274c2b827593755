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

export function tagsOf(list: readonly Tag[]): Tags | undefined {
  if (list.length === 0) return undefined;
  return Object.fromEntries(
    list.map(([name, values]) => [name, values.length > 1 ? [...values] : values[0]!]),
  );
}

export function copyOf(tags: Tags): Tags {
  const copy = { ...tags };
  for (const name in copy) if (typeof copy[name] !== "string") copy[name] = [...copy[name]!];
  return copy;
}

/** Equal only for one series. Each text follows its length, so none can pass for a separator. */
export function seriesKey(type: string, name: string, tags: readonly Tag[]): string {
  let key = `${type}${name.length}:${name}`;
  for (const [tag, values] of tags) {
    key += `${tag.length};${tag}`;
    for (const value of values) key += `${value.length}=${value}`;
  }
  return key;
}

function valuesOf(given: unknown): string[] {
  if (typeof given === "string") return [given];
  if (!Array.isArray(given) || given.length === 0 || !given.every((value) => typeof value === "string"))
    refuse("A metric's tag", "a string or an array of them", given);
  return [...new Set(given as string[])].sort();
}
