import { Cursor } from "../cursor.js";
import type { StatsdMetric, StatsdSet } from "../events.js";
import { addExtensions, addTagFields, addTags, TYPE_CODES } from "./fields.js";

type Metric = StatsdMetric | StatsdSet;

const TYPES = new Map<string, Metric["type"]>();
for (const type of Object.keys(TYPE_CODES) as Array<Metric["type"]>) TYPES.set(TYPE_CODES[type], type);

// Each metric repeats the line's name and Influx tags, so without a bound the output would be quadratic.
const MAX_METRICS_IN_LINE = 16;

/** Reads `name,tag=x:1:2|ms|@0.1|#tag:x`, or several metrics of one name: `name:1|c:20|ms`. A string is a cause. */
export function readMetrics(line: string): Metric[] | string {
  const colon = line.indexOf(":");
  if (colon < 0 || line.indexOf("|") < colon) return "not of the form name:value|type";
  const groups = groupFields(line.slice(colon + 1).split("|"));
  if (groups.length > MAX_METRICS_IN_LINE) return `more than ${MAX_METRICS_IN_LINE} metrics in one line`;

  const metrics: Metric[] = [];
  for (const fields of groups) {
    const metric = readMetric(line.slice(0, colon), fields);
    if (typeof metric === "string") return metric;
    metrics.push(metric);
  }
  return metrics;
}

/** A colon after a type or a sample rate opens the next metric. In any other field it is data. */
function groupFields(fields: string[]): string[][] {
  let group: string[] = [];
  const groups = [group];
  for (const field of fields) {
    const colon =
      group.length === 1 || (group.length === 2 && field.startsWith("@")) ? field.indexOf(":") : -1;
    group.push(colon < 0 ? field : field.slice(0, colon));
    if (colon >= 0) groups.push((group = [field.slice(colon + 1)]));
  }
  return groups;
}

function readMetric(head: string, [value = "", code = "", ...optional]: string[]): Metric | string {
  const comma = head.indexOf(",");
  const name = comma < 0 ? head : head.slice(0, comma);
  if (name === "") return "the name is empty";
  const type = TYPES.get(code.trimEnd());
  if (type === undefined) return "the type is not c, g, ms, h, d or s";
  if (value === "") return "the value is empty";
  const metric: Metric | string =
    type === "set" ? { format: "statsd", name, type, values: [value] } : readValues(name, type, value);
  if (typeof metric === "string") return metric;

  const others: string[] = [];
  for (const field of optional) {
    if (!field.startsWith("@")) others.push(field);
    else if (metric.sampleRate !== undefined) return "more than one sample rate";
    else metric.sampleRate = toNumber(field.slice(1));
  }
  const { sampleRate = 1 } = metric;
  if (!(sampleRate > 0 && sampleRate <= 1)) return "the sample rate is not above 0 and at most 1";

  if (comma >= 0) addTags(metric, head.slice(comma + 1), "=");
  addTagFields(metric, others);
  addExtensions(metric, others);
  return metric;
}

function readValues(name: string, type: StatsdMetric["type"], packed: string): StatsdMetric | string {
  const texts = packed.includes(":") ? packed.split(":") : [packed];
  const values = texts.map(toNumber);
  if (!values.every(Number.isFinite)) return "a value is not a finite decimal number";
  const metric: StatsdMetric = { format: "statsd", name, type, values };
  if (type === "gauge" && texts.every((text) => text.startsWith("+") || text.startsWith("-")))
    metric.delta = true;
  return metric;
}

/** `Number` alone would also take blanks, hexadecimal and the empty string. */
function toNumber(text: string): number {
  const cursor = new Cursor(text);
  if (!cursor.take("-")) cursor.take("+");
  const whole = cursor.skipDigits();
  const fraction = cursor.take(".") && cursor.skipDigits();
  if (cursor.take("e") || cursor.take("E")) {
    if (!cursor.take("-")) cursor.take("+");
    cursor.skipDigits();
  }
  return (whole || fraction) && cursor.ended ? Number(text) : NaN;
}
