import type { Params, StatsdEvent } from "../events.js";
import { addParam } from "../records.js";

/** Each kind of metric, and its code on the wire. */
export const TYPE_CODES = {
  counter: "c",
  gauge: "g",
  timer: "ms",
  histogram: "h",
  distribution: "d",
  set: "s",
} as const;

/** Adds `a:1,b` (DogStatsD) or `a=1,b=2` (Influx) to an event's tags. */
export function addTags(event: StatsdEvent, list: string, separator: ":" | "="): void {
  for (const tag of list.split(",")) {
    if (tag !== "") addPair((event.tags ??= {}), tag, separator);
  }
}

/** Adds the tags among a line's optional fields. */
export function addTagFields(event: StatsdEvent, fields: string[]): void {
  for (const field of fields) {
    if (field.startsWith("#")) addTags(event, field.slice(1), ":");
  }
}

/** Adds the optional fields that are not tags. Unknown ones are kept too, as the protocol goes on growing. */
export function addExtensions(event: StatsdEvent, fields: string[]): void {
  for (const field of fields) {
    if (field === "" || field.startsWith("#")) continue;
    event.extensions ??= {};
    if (/^T\d+$/.test(field)) addParam(event.extensions, "T", field.slice(1));
    else addPair(event.extensions, field, ":");
  }
}

function addPair(params: Params, pair: string, separator: string): void {
  const at = pair.indexOf(separator);
  if (at < 0) addParam(params, pair, "");
  else addParam(params, pair.slice(0, at), pair.slice(at + 1));
}
