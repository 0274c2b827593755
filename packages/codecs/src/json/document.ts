import { randomUUID } from "node:crypto";
import type { JsonValue } from "../events.js";
import { Span, type Text } from "../scan/text.js";

/** A part of a document that a line has in another form, or for blanks not at all. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly json: string;
}

/** A whole text that is valid JSON, and how its line differs from it. */
export class JsonDocument {
  readonly edits: Edit[] = [];
  /** The integers that a `number` cannot hold. */
  bigIntegers: Span[] | undefined = undefined;
  /** Whether its objects are sure to list their names as the text does. */
  keepsOrder = true;

  /** `JSON.parse` would round a big integer, so that goes through it as a string that no sender can know. */
  valueIn(text: Text): JsonValue {
    if (this.bigIntegers === undefined) return JSON.parse(text.string) as JsonValue;
    const mark = randomUUID();
    let json = "";
    let at = text.start;
    for (const integer of this.bigIntegers) {
      json += `${text.slice(new Span(at, integer.start))}"${mark}${text.slice(integer)}"`;
      at = integer.end;
    }
    return JSON.parse(json + text.slice(new Span(at, text.end)), (_, value: unknown) =>
      typeof value === "string" && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value,
    ) as JsonValue;
  }
}
