import type { JsonEvent, Rejection } from "../events.js";
import { OPEN_BRACE, OPEN_BRACKET } from "../scan/ascii.js";
import { byteAt } from "../scan/look.js";
import { reject, Scan } from "../scan/scan.js";
import { Text } from "../scan/text.js";
import { toEvent } from "../scan/to-event.js";
import { KINDS, LABELS } from "../scan/words.js";
import { afterBlanks, JsonScanner } from "./scanner.js";

/**
 * Parses one JSON document, or else JSON lines, each of which is an event or a rejection.
 *
 * @example
 * parseJson('{"id":9007199254740993}'); // [{ format: "json", data: { id: 9007199254740993n } }]
 */
export function parseJson(data: Uint8Array | string): Array<JsonEvent | Rejection> {
  return scanJson(Text.of(data)).map((scan) => toEvent(scan));
}

export function scanJson(text: Text): Scan[] {
  const whole = scanDocument(text);
  if (!whole.isRejection || isIndentedDocument(text)) return [whole];
  const lines = text.lines();
  return lines.length > 1 ? lines.map(scanDocument) : [whole];
}

export function scanDocument(text: Text): Scan {
  const scanner = new JsonScanner(text);
  const data = scanner.document();
  return data === undefined
    ? reject(text, "json", scanner.cause)
    : new Scan(text, [LABELS.format, KINDS.json, LABELS.data, data]);
}

export function opensContainer(text: Text, mayBeIndented: boolean): boolean {
  const code = byteAt(text.bytes, mayBeIndented ? afterBlanks(text, text.start) : text.start, text.end);
  return code === OPEN_BRACE || code === OPEN_BRACKET;
}

/** Some lines of a broken, pretty-printed document are valid JSON, but they were never sent as events. */
export function isIndentedDocument(text: Text): boolean {
  return opensContainer(text, false) && /^.\r?\n[ \t]/.test(text.string);
}
