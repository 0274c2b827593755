import { inspect } from "node:util";
import { opensContainer } from "../json/parse.js";
import { JsonScanner } from "../json/scanner.js";
import { Parsed, type Value } from "../scan/scan.js";
import { type Span, Text } from "../scan/text.js";

/** What `createDecoder` takes in its `parse`. */
export const PARSERS = ["json"] as const;
export type Parser = (typeof PARSERS)[number];

/** Finds the fields inside a syslog message, or gives nothing. */
export type FieldsReader = (text: Text, message: Span) => Value | undefined;

export function fieldsReader(parse: readonly Parser[] = []): FieldsReader | undefined {
  if (!Array.isArray(parse) || !parse.every((name: Parser) => PARSERS.includes(name)))
    throw new RangeError(`parse must be a list of ${PARSERS.join(", ")}, got ${inspect(parse)}`);
  return parse.length === 0 ? undefined : readJson;
}

function readJson(text: Text, message: Span): Value | undefined {
  const inner = Text.of(text.slice(message));
  const document = opensContainer(inner, inner.start) ? new JsonScanner(inner).document() : undefined;
  return document && new Parsed(document.valueIn(inner));
}
