import { inspect } from "node:util";

/** The error for a field that a protocol cannot carry. Sending it anyway would change the event, or forge one. */
export function unencodable(field: string, rule: string, value: unknown): RangeError {
  const seen = inspect(value, { maxStringLength: 80, maxArrayLength: 8, breakLength: Infinity });
  return new RangeError(`${field} must be ${rule}, got ${seen}`);
}

/** Makes a function that passes text on, and throws for text in which `forbidden` finds something. */
export function textRule(rule: string, forbidden: RegExp): (field: string, text: unknown) => string {
  return (field, text) => {
    if (typeof text !== "string" || forbidden.test(text)) throw unencodable(field, rule, text);
    return text;
  };
}
