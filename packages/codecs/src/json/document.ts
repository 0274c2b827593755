import { randomUUID } from "node:crypto";
import type { JsonValue } from "../events.js";
import { Span, type Text } from "../scan/text.js";

/** A part of a document that a line has in another form, or for blanks not at all. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly json: string;
}

/** A text, or a part of one, that is valid JSON, and how its line differs from it. */
export class JsonDocument {
  readonly start: number;
  readonly end: number;
  readonly edits: Edit[] = [];
  /** The integers that a `number` cannot hold. */
  bigIntegers: Span[] | undefined = undefined;
  /** Whether its objects are sure to list their names as the text does. */
  keepsOrder = true;

  constructor(start: number, end: number) {
    this.start = start;
    this.end = end;
  }

  /** `JSON.parse` would round a big integer, so that goes through it as a string that no sender can know. */
  valueIn(text: Text): JsonValue {
    if (this.bigIntegers === undefined)
      return JSON.parse(text.slice(new Span(this.start, this.end))) as JsonValue;
    const mark = randomUUID();
    let json = "";
    let at = this.start;
    for (const integer of this.bigIntegers) {
      json += `${text.slice(new Span(at, integer.start))}"${mark}${text.slice(integer)}"`;
      at = integer.end;
    }
    return JSON.parse(json + text.slice(new Span(at, this.end)), (_, value: unknown) =>
      typeof value === "string" && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value,
    ) as JsonValue;
  }
}
