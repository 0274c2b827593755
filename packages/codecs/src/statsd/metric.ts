// A function here that gives a string gives the cause of a rejection.
import { AT, BAR, COLON, COMMA, DASH, DOT, E, EQUALS, PLUS } from "../scan/ascii.js";
import { Cursor } from "../scan/cursor.js";
import { numberAt } from "../scan/number.js";
import { Scan } from "../scan/scan.js";
import { Span, type Text } from "../scan/text.js";
import { keyword, KINDS, LABELS, type Word } from "../scan/words.js";
import { addTagFields, addTags, extensionsOf, TYPE_CODES } from "./fields.js";

const TYPES = Object.entries(TYPE_CODES).map(([type, code]) => ({ type: keyword(type), code }));

// Each metric repeats the line's name and Influx tags, so without a bound the output would be quadratic.
const MAX_METRICS_IN_LINE = 16;

/** Scans `name,tag=x:1:2|ms|@0.1|#tag:x`, or several metrics of one name: `name:1|c:20|ms`. */
export function scanMetrics(line: Text): Scan[] | string {
  const fields = line.split(line.whole, BAR);
  const first = fields[0]!;
  const colon = line.find(COLON, first.start, first.end);
  if (fields.length === 1 || colon === first.end) return "not of the form name:value|type";
  fields[0] = new Span(colon + 1, first.end);
  const groups = groupFields(line, fields);
  if (groups.length > MAX_METRICS_IN_LINE) return `more than ${MAX_METRICS_IN_LINE} metrics in one line`;

  const metrics: Scan[] = [];
  for (const group of groups) {
    const metric = scanMetric(line, new Span(first.start, colon), group);
    if (typeof metric === "string") return metric;
    metrics.push(metric);
  }
  return metrics;
}

/** A colon after a type or a sample rate opens the next metric. In any other field it is data. */
function groupFields(line: Text, fields: Span[]): Span[][] {
  let group: Span[] = [];
  const groups = [group];
  for (const field of fields) {
    const { start, end } = field;
    const mayEnd = group.length === 1 || (group.length === 2 && line.firstOf(field) === AT);
    const colon = mayEnd ? line.find(COLON, start, end) : end;
    group.push(colon === end ? field : new Span(start, colon));
    if (colon < end) groups.push((group = [new Span(colon + 1, end)]));
  }
  return groups;
}

function scanMetric(line: Text, head: Span, fields: Span[]): Scan | string {
  const name = new Span(head.start, line.find(COMMA, head.start, head.end));
  if (name.isEmpty) return "the name is empty";
  const type = fields.length > 1 ? typeOf(line, fields[1]!) : undefined;
  if (type === undefined) return "the type is not c, g, ms, h, d or s";
  const value = fields[0]!;
  if (value.isEmpty) return "the value is empty";
  const parts = type.text === "set" ? undefined : line.split(value, COLON);
  const numbers = parts?.map((part) => toNumber(line, part));
  if (numbers?.every(Number.isFinite) === false) return "a value is not a finite decimal number";
  const isChange = type.text === "gauge" && parts?.every((part) => hasSign(line, part));

  let sampleRate: number | undefined;
  const others: Span[] = [];
  for (let index = 2; index < fields.length; index++) {
    const field = fields[index]!;
    if (line.firstOf(field) !== AT) others.push(field);
    else if (sampleRate !== undefined) return "more than one sample rate";
    else sampleRate = toNumber(line, new Span(field.start + 1, field.end));
  }
  if (sampleRate !== undefined && !(sampleRate > 0 && sampleRate <= 1))
    return "the sample rate is not above 0 and at most 1";

  const inName =
    name.end < head.end ? addTags(undefined, line, new Span(name.end + 1, head.end), EQUALS) : undefined;
  // prettier-ignore
  return new Scan(line, [
    LABELS.format, KINDS.statsd,
    LABELS.name, name,
    LABELS.type, type,
    LABELS.values, numbers ?? [value],
    LABELS.delta, isChange || undefined,
    LABELS.sampleRate, sampleRate,
    LABELS.tags, addTagFields(inName, line, others),
    LABELS.extensions, extensionsOf(line, others),
  ]);
}

function typeOf(line: Text, field: Span): Word | undefined {
  for (const { type, code } of TYPES)
    if (line.startsWith(field, code) && line.isBlank(new Span(field.start + code.length, field.end)))
      return type;
  return undefined;
}

function hasSign(line: Text, number: Span): boolean {
  return line.firstOf(number) === PLUS || line.firstOf(number) === DASH;
}

/** `Number` alone would also take blanks, hexadecimal and the empty string. */
function toNumber(line: Text, span: Span): number {
  const cursor = new Cursor(line, span.start, span.end);
  if (!cursor.take(DASH)) cursor.take(PLUS);
  const digits = cursor.skipDigits() + (cursor.take(DOT) ? cursor.skipDigits() : 0);
  if (cursor.takeLetter(E)) {
    if (!cursor.take(DASH)) cursor.take(PLUS);
    cursor.skipDigits();
  }
  return digits > 0 && cursor.ended ? numberAt(line, span) : NaN;
}
