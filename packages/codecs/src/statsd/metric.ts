// A function here that gives a string gives the cause of a rejection.
import * as ascii from "../scan/ascii.js";
import * as look from "../scan/look.js";
import { Scan } from "../scan/scan.js";
import { Span, type Text } from "../scan/text.js";
import { keyword, KINDS, LABELS, type Word } from "../scan/words.js";
import { Extras, TYPE_CODES } from "./fields.js";
import { type Head, scanHead } from "./head.js";
import { hasSign, numberAt } from "./number.js";

const { AT, BAR, COLON, SPACE, TAB } = ascii;
const { byteAt } = look;

const TYPES = Object.entries(TYPE_CODES).map(([type, code]) => ({ type: keyword(type), code }));

// Each metric repeats the line's name and the tags in it, so without a bound the output would be quadratic.
const MAX_METRICS_IN_LINE = 16;

/** Scans `name,tag=x:1:2|ms|@0.1|#tag:x`, or several metrics of one name: `name:1|c:20|ms`. */
export function scanMetrics(line: Text): Scan[] | string {
  const { start, end } = line;
  const bar = line.find(BAR, start, end);
  const head = bar === end ? undefined : scanHead(line, bar);
  if (head === undefined) return "not of the form name:value|type";

  let at = metricEnd(line, bar);
  const metrics = [scanMetric(line, head, head.end + 1, at)];
  while (at < end) {
    if (metrics.length === MAX_METRICS_IN_LINE) return `more than ${MAX_METRICS_IN_LINE} metrics in one line`;
    metrics.push(scanMetric(line, head, at + 1, (at = metricEnd(line, line.find(BAR, at, end)))));
  }
  return metrics.find((metric) => typeof metric === "string") ?? (metrics as Scan[]);
}

/** A colon after a type or a sample rate opens the next metric. In any other field it is data. */
function metricEnd(line: Text, valueEnd: number): number {
  const { bytes, end } = line;
  if (valueEnd === end) return end;
  let fieldEnd = line.find(BAR, valueEnd + 1, end);
  if (byteAt(bytes, fieldEnd + 1, end) === AT) fieldEnd = line.find(BAR, fieldEnd + 1, end);
  const colon = line.find(COLON, valueEnd, fieldEnd);
  return colon < fieldEnd ? colon : end;
}

/** The metric's value and all that follows it are from `start` to `end`. */
function scanMetric(line: Text, { name, tags }: Head, start: number, end: number): Scan | string {
  if (typeof name !== "string" && name.isEmpty) return "the name is empty";
  const value = new Span(start, line.find(BAR, start, end));
  let at = line.find(BAR, value.end + 1, end);
  const type = typeOf(line, new Span(value.end + 1, at));
  if (type === undefined) return "the type is not c, g, ms, h, d or s";
  if (value.isEmpty) return "the value is empty";

  const values: Array<Span | number> = [];
  let isChange = type.text === "gauge";
  if (type.text === "set") values.push(value);
  else {
    for (let from = start, to; from <= value.end; from = to + 1) {
      const number = numberAt(line, from, (to = line.find(COLON, from, value.end)));
      if (!Number.isFinite(number)) return "a value is not a finite decimal number";
      values.push(number);
      isChange &&= hasSign(line, from, to);
    }
  }

  const extras = new Extras(line, tags);
  let sampleRate: number | undefined;
  while (at < end) {
    const from = at + 1;
    at = line.find(BAR, from, end);
    if (byteAt(line.bytes, from, at) !== AT) extras.addField(from, at);
    else if (sampleRate !== undefined) return "more than one sample rate";
    else sampleRate = numberAt(line, from + 1, beforeBlanks(line, from + 1, at));
  }
  if (sampleRate !== undefined && !(sampleRate > 0 && sampleRate <= 1))
    return "the sample rate is not above 0 and at most 1";

  // `scanned-metric.ts` reads these by their places.
  // prettier-ignore
  return new Scan(line, [
    LABELS.format, KINDS.statsd,
    LABELS.name, name,
    LABELS.type, type,
    LABELS.values, values,
    LABELS.delta, isChange || undefined,
    LABELS.sampleRate, sampleRate,
    LABELS.tags, extras.tags,
    LABELS.extensions, extras.extensions,
  ]);
}

function beforeBlanks({ bytes }: Text, start: number, end: number): number {
  while (end > start && (bytes[end - 1] === SPACE || bytes[end - 1] === TAB)) end--;
  return end;
}

function typeOf(line: Text, field: Span): Word | undefined {
  for (const { type, code } of TYPES)
    if (line.startsWith(field, code) && line.isBlank(new Span(field.start + code.length, field.end)))
      return type;
  return undefined;
}
