import { isRejected, type JsonEvent, type StatsdEvent, type TextEvent } from "./events.js";
import { isIndentedDocument, readDocument } from "./json/parse.js";
import { readStatsdLine } from "./statsd/parse.js";
import { type Decoded, splitLines, textEvent } from "./text.js";

type Detected = StatsdEvent | JsonEvent | TextEvent;

/** Reads a datagram that is not syslog. It is split into lines only if some line is JSON or StatsD. */
export function detect(decoded: Decoded): Detected[] {
  const document = asJson(decoded, decoded.text.trimStart());
  if (document !== undefined) return document;
  if (isIndentedDocument(decoded.text)) return [textEvent(decoded)];

  const events: Detected[] = [];
  for (const line of splitLines(decoded)) {
    events.push(...(asJson(line, line.text) ?? asStatsd(line) ?? [textEvent(line)]));
  }
  return events.some((event) => event.format !== "text") ? events : [textEvent(decoded)];
}

/** Only objects and arrays count: `42` and `true` are more likely words. */
function asJson(decoded: Decoded, opening: string): Detected[] | undefined {
  if (!opening.startsWith("{") && !opening.startsWith("[")) return undefined;
  const event = readDocument(decoded);
  return isRejected(event) ? undefined : [event];
}

function asStatsd(line: Decoded): Detected[] | undefined {
  const events = readStatsdLine(line);
  return typeof events === "string" ? undefined : events;
}
