import type { Params } from "../events.js";
import { JsonDocument } from "../json/document.js";
import { addParam, getOwn, setOwn } from "../records.js";
import { isoText } from "../time/iso.js";
import { Members, Parsed, type Scan, Time, type Value } from "./scan.js";
import { Span, type Text } from "./text.js";
import { Word } from "./words.js";

type Entries = Record<string, unknown>;

/** Makes the event, by adding its fields to `event`. The caller knows which kinds its scanner finds. */
export function toEvent<T>({ text, fields }: Scan, event: Entries = {}): T {
  for (let index = 0; index < fields.length; index += 2) {
    const value = fields[index + 1];
    if (value === undefined) continue;
    event[(fields[index] as Word).text] = value instanceof Word ? value.text : toValue(text, value);
  }
  return event as T;
}

export function toValue(text: Text, value: Value): unknown {
  if (value instanceof Span) return text.slice(value);
  if (value instanceof Time) return isoText(value.seconds, value.decimals ? text.slice(value.decimals) : "");
  if (value instanceof Members) return fill({}, text, value);
  if (value instanceof JsonDocument) return value.valueIn(text);
  if (value instanceof Parsed) return value.value;
  return Array.isArray(value) ? value.map((item) => toValue(text, item)) : value;
}

function fill(object: Entries, text: Text, { names, values }: Members): Entries {
  for (let index = 0; index < names.length; index++) {
    const name = text.slice(names[index]!);
    const value = values[index]!;
    if (value instanceof Members)
      setOwn<unknown>(object, name, fill((getOwn(object, name) ?? {}) as Entries, text, value));
    else addParam(object as Params, name, text.slice(value));
  }
  return object;
}
