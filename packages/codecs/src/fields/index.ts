import { inspect } from "node:util";
import type { SyslogEvent } from "../events.js";
import type { Value } from "../scan/scan.js";
import { type Span, Text } from "../scan/text.js";
import { toValue } from "../scan/to-event.js";
import { findCef, scanCef } from "./cef.js";
import { findObject, scanObject } from "./json.js";
import { scanPairs } from "./kv.js";

/** What `createDecoder` takes in its `parse`. */
export const PARSERS = ["json", "kv", "cef"] as const;
export type Parser = (typeof PARSERS)[number];

/** Finds the fields inside a syslog message, or gives nothing. */
export type FieldsReader = (text: Text, message: Span, app?: Span | string) => Value | undefined;

/**
 * Gives the `fields` that the `parse` option finds in a syslog message, or `undefined` if it fits none of the forms.
 *
 * @example
 * parseFields('user=ada note="no stock"'); // { user: "ada", note: "no stock" }
 */
export function parseFields(
  message: Uint8Array | string,
  parse: readonly Parser[] = PARSERS,
): SyslogEvent["fields"] {
  const text = Text.of(message);
  const found = fieldsReader(parse)?.(text, text.whole);
  return found === undefined ? undefined : (toValue(text, found) as SyslogEvent["fields"]);
}

/** How a message opens settles its form, so JSON or CEF that is broken or not asked for is never read as pairs. */
export function fieldsReader(parse: readonly Parser[] = []): FieldsReader | undefined {
  if (!Array.isArray(parse) || !parse.every((name: Parser) => PARSERS.includes(name)))
    throw new RangeError(`parse must be an array with any of ${PARSERS.join(", ")}, got ${inspect(parse)}`);
  if (parse.length === 0) return undefined;
  const [json, kv, cef] = [parse.includes("json"), parse.includes("kv"), parse.includes("cef")];
  return (text, message, app) => {
    const object = findObject(text, message);
    if (object !== undefined) return json ? scanObject(text, object) : undefined;
    if (!kv && !cef) return undefined;
    const record = findCef(text, message, app);
    if (record !== undefined) return cef ? scanCef(text, record) : undefined;
    return kv ? scanPairs(text, message) : undefined;
  };
}
