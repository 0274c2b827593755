// DogStatsD's two lines that are not metrics. A function that gives a string gives the cause of a rejection.
import { Buffer } from "node:buffer";
import { BAR } from "../scan/ascii.js";
import { Cursor } from "../scan/cursor.js";
import { Scan } from "../scan/scan.js";
import { Span, type Text } from "../scan/text.js";
import { KINDS, LABELS } from "../scan/words.js";
import { Extras } from "./fields.js";

const LENGTHS = /_e\{(\d{1,6}),(\d{1,6})\}:/y;
const STATUSES = ["0", "1", "2", "3"];
/** Some clients put these after a check's message, although that should come last. */
const LATE_FIELD = /^(?:#|c:|e:|card:)/;

/** Scans `_e{5,4}:title|text|p:low|#tag`. */
export function scanNotice(line: Text): Scan[] | string {
  const cursor = new Cursor(line);
  const lengths = cursor.match(LENGTHS);
  if (lengths === undefined) return "an event must open with _e{title length,text length}:";
  const titleEnd = Number(lengths[1]);
  const textEnd = titleEnd + 1 + Number(lengths[2]);

  // The lengths are in bytes, but some clients count characters.
  const body = new Span(cursor.at, line.end);
  const parts =
    cut(line.bytes.toString("latin1", body.start, body.end), titleEnd, textEnd, "latin1") ??
    cut(line.slice(body), titleEnd, textEnd, "utf8");
  if (parts === undefined) return "an event's title and text do not have the stated lengths";
  const title = new Span(body.start, body.start + parts.title);
  const text = new Span(title.end + 1, title.end + 1 + parts.text);
  if (title.isEmpty) return "the name is empty";

  const { tags, extensions } = extrasOf(line, line.split(new Span(text.end, line.end), BAR));
  // prettier-ignore
  return [new Scan(line, [
    LABELS.format, KINDS.statsd,
    LABELS.name, restoreLines(line.slice(title)),
    LABELS.type, "event",
    LABELS.tags, tags,
    LABELS.message, restoreLines(line.slice(text)),
    LABELS.extensions, extensions,
  ])];
}

/** Scans `_sc|name|0|#tag|m:message`. The message comes last, so it can hold a `|`. */
export function scanCheck(line: Text): Scan[] | string {
  const [, name, code, ...fields] = line.split(line.whole, BAR);
  if (name === undefined || name.isEmpty) return "the name is empty";
  const status = code === undefined ? -1 : STATUSES.indexOf(line.slice(code));
  if (status < 0) return "a check's status is not 0, 1, 2 or 3";
  const messageAt = fields.findIndex((field) => /^m(?::|$)/.test(line.slice(field)));
  const parts = messageAt < 0 ? [] : fields.splice(messageAt);
  while (parts.length > 1 && LATE_FIELD.test(line.slice(parts.at(-1)!))) fields.push(parts.pop()!);
  const message = parts[0] && line.slice(new Span(parts[0].start, parts.at(-1)!.end)).slice(2);
  const { tags, extensions } = extrasOf(line, fields);

  // prettier-ignore
  return [new Scan(line, [
    LABELS.format, KINDS.statsd,
    LABELS.name, name,
    LABELS.type, "check",
    LABELS.tags, tags,
    LABELS.message, message && restoreLines(message).replaceAll("m\\:", "m:"),
    LABELS.status, status,
    LABELS.extensions, extensions,
  ])];
}

function extrasOf(line: Text, fields: Span[]): Extras {
  const extras = new Extras(line);
  for (const { start, end } of fields) extras.addField(start, end);
  return extras;
}

/** The sizes in bytes of the title and the text, if each ends at a `|` or with the body. */
function cut(
  body: string,
  titleEnd: number,
  textEnd: number,
  encoding: "latin1" | "utf8",
): { title: number; text: number } | undefined {
  if (body[titleEnd] !== "|" || (textEnd !== body.length && body[textEnd] !== "|")) return undefined;
  const size = (from: number, to: number): number => Buffer.byteLength(body.slice(from, to), encoding);
  return { title: size(0, titleEnd), text: size(titleEnd + 1, textEnd) };
}

function restoreLines(text: string): string {
  return text.replaceAll("\\n", "\n");
}
