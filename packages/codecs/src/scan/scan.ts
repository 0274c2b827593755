// What a scanner finds: an event's fields in order, with its texts left where they are in the datagram.
// `to-event.ts` makes an object of it, and `to-line.ts` a line of JSON.
import type { JsonValue, Rejection } from "../events.js";
import type { JsonDocument } from "../json/document.js";
import type { Name } from "./names.js";
import type { Span, Text } from "./text.js";
import { KINDS, LABELS, type Word } from "./words.js";

/** A moment that a sender wrote. */
export class Time {
  /** Since 1970. */
  readonly seconds: number;
  /** The digits after the point. */
  readonly decimals: Span | string | undefined;

  constructor(seconds: number, decimals: Span | string | undefined) {
    this.seconds = seconds;
    this.decimals = decimals;
  }
}

/** An object whose names a sender chose. A repeated name keeps all its values, or if they are objects, all their members. */
export class Members {
  readonly names: Name[] = [];
  readonly values: Array<Span | string | Members> = [];

  add(name: Name, value: Span | string | Members): this {
    this.names.push(name);
    this.values.push(value);
    return this;
  }
}

/** A value that had to be built before it could be judged or renamed. */
export class Parsed {
  readonly value: JsonValue;

  constructor(value: JsonValue) {
    this.value = value;
  }
}

/** A string is for text that is not in the datagram as it stands, such as one whose escapes are undone. */
export type Value = Span | Time | Members | JsonDocument | Parsed | Value[] | string | number | boolean;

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
