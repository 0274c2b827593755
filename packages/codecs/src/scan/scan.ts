// What a scanner finds: an event's fields in order, with its texts left where they are in the datagram.
// `to-event.ts` makes an object of it, and `to-line.ts` a line of JSON.
import type { Rejection } from "../events.js";
import { isDigit } from "./ascii.js";
import type { Span, Text } from "./text.js";
import { KINDS, LABELS, type Word } from "./words.js";

/** The search for a repeated name is quadratic. */
const MOST_NAMES = 64;

/** A moment that a sender wrote. */
export class Time {
  /** Since 1970. */
  readonly seconds: number;
  /** The digits after the point. */
  readonly decimals: Span | undefined;

  constructor(seconds: number, decimals: Span | undefined) {
    this.seconds = seconds;
    this.decimals = decimals;
  }
}

export type Name = Span | string;

/** An object whose names a sender chose. */
export class Members {
  /** What a repeated name does: its value replaces the earlier one, as in JSON, or is added to it. */
  readonly repeats: "replace" | "add";
  readonly names: Name[] = [];
  readonly values: Value[] = [];

  constructor(repeats: "replace" | "add") {
    this.repeats = repeats;
  }

  add(name: Name, value: Value): this {
    this.names.push(name);
    this.values.push(value);
    return this;
  }

  /** Whether an object is sure to list the names as they are here. It has each once, and those that are numbers first. */
  keepsOrder(text: Text): boolean {
    const { names } = this;
    if (names.length > MOST_NAMES) return false;
    for (let index = 0; index < names.length; index++) {
      const name = names[index]!;
      if (isDigit(typeof name === "string" ? name.charCodeAt(0) : text.firstOf(name))) return false;
      for (let earlier = 0; earlier < index; earlier++)
        if (text.areEqual(name, names[earlier]!)) return false;
    }
    return true;
  }
}

/** A string is for text that is not in the datagram as it stands, such as one whose escapes are undone. */
export type Value = Span | Time | Members | Value[] | string | number | bigint | boolean | null;

/** Each label, followed by its value, which is `undefined` if the event has no such field. `format` comes first. */
export type Fields = Array<Word | Value | undefined>;

export class Scan {
  readonly text: Text;
  readonly fields: Fields;

  constructor(text: Text, fields: Fields) {
    this.text = text;
    this.fields = fields;
    if (text.raw !== undefined) fields.push(LABELS.raw, text.raw.toString("base64"));
  }

  get isText(): boolean {
    return this.fields[1] === KINDS.text;
  }

  get isRejection(): boolean {
    return this.fields[2] === LABELS.rejected;
  }
}

export function reject(text: Text, format: Rejection["format"], cause: string): Scan {
  return new Scan(text, [LABELS.format, KINDS[format], LABELS.rejected, cause, LABELS.message, text.whole]);
}

export function scanText(text: Text): Scan {
  return new Scan(text, [LABELS.format, KINDS.text, LABELS.message, text.whole]);
}
