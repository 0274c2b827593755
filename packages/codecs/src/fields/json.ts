import type { JsonDocument } from "../json/document.js";
import { afterBlanks, JsonScanner } from "../json/scanner.js";
import { CLOSE_BRACE, OPEN_BRACE, QUOTE } from "../scan/ascii.js";
import { byteAt } from "../scan/look.js";
import { Span, type Text } from "../scan/text.js";

const CEE_COOKIE = "@cee:";

/** The message from its opening brace, if it opens as a JSON object does. */
export function findObject(text: Text, { start, end }: Span): Span | undefined {
  const { bytes } = text;
  let at = afterBlanks(text, start, end);
  if (text.startsWith(new Span(at, end), CEE_COOKIE)) at = afterBlanks(text, at + CEE_COOKIE.length, end);
  if (byteAt(bytes, at, end) !== OPEN_BRACE) return undefined;
  const next = byteAt(bytes, afterBlanks(text, at + 1, end), end);
  return next === QUOTE || next === CLOSE_BRACE ? new Span(at, end) : undefined;
}

export function scanObject(text: Text, object: Span): JsonDocument | undefined {
  return new JsonScanner(text, object).document();
}
