/* oxlint-disable no-control-regex -- a line must hold no terminator */
// Dialects that put tags in the name can say what DogStatsD's tags cannot, such as a value with a comma. What such a
// name means depends on all that is around it, so each way to write one is tried by reading it back.
import { isDeepStrictEqual } from "node:util";
import { isRejected, type Params, type StatsdEvent } from "../events.js";
import { addParam, listParams } from "../records.js";
import { BYTE_ORDER_MARK } from "../scan/text.js";
import { encodeStatsd } from "./encode.js";
import { parseStatsd } from "./parse.js";

type Pair = [name: string, value: string];

const FIELD_ENDS = /[|\0\r\n]/g;
/** Some readers of a stream end a line at these. */
const STRAY_END = /[\0\r]/;
const PLAIN_NAME = /^[^,#;[]*$/;

const HEADS: readonly ((name: string, pairs: string[]) => string)[] = [
  (name, pairs) => [name, ...pairs].join(";"),
  (name, pairs) => [name, ...pairs, ""].join(";"),
  (name, pairs) => `${name}[${pairs.join(",")}]`,
  (name, pairs) => `[${pairs.join(",")}]${name}`,
];

/**
 * As `encodeStatsd`, for an event that must get through. Tags that DogStatsD's form cannot hold go in the name, as
 * Graphite's or SignalFx's. A character that no form can hold, such as a CR or a `|`, becomes `_`.
 *
 * @throws RangeError for what no parser gives, such as a value that is not a finite number.
 * @example
 * relayStatsd({ format: "statsd", name: "up", type: "gauge", values: [1], tags: { dc: "a,b" } }); // up;dc=a,b:1|g
 */
export function relayStatsd(event: StatsdEvent): string {
  const line = PLAIN_NAME.test(event.name) ? tryToEncode(event) : undefined;
  if (line !== undefined && !STRAY_END.test(line)) return line;
  const clean = withoutFieldEnds(event);
  if (clean.type !== "event" && clean.type !== "check")
    for (const candidate of linesFor(clean)) if (readsAs(candidate, clean)) return candidate;
  // A program may have put tags in the name itself.
  const asGiven = tryToEncode(clean);
  return asGiven && !parseStatsd(asGiven).some(isRejected) ? asGiven : encodeStatsd(withoutSeparators(clean));
}

function tryToEncode(event: StatsdEvent): string | undefined {
  try {
    return encodeStatsd(event);
  } catch {
    return undefined;
  }
}

function* linesFor(event: StatsdEvent): Generator<string> {
  const pairs = listParams(event.tags);
  const awkward = pairs.filter(([name, value]) => /[:,]/.test(name) || value.includes(","));
  const awkwardNames = new Set(awkward.map(([name]) => name));
  const leading = pairs.slice(0, pairs.findLastIndex((pair) => pair === awkward.at(-1)) + 1);
  for (const inName of [[], pairs, leading, pairs.filter(([name]) => awkwardNames.has(name)), awkward]) {
    const moved = new Set(inName);
    const plain = tryToEncode({
      ...event,
      name: "x",
      tags: paramsOf(pairs.filter((pair) => !moved.has(pair))),
    });
    if (plain === undefined) continue;
    const texts = inName.map(([name, value]) => `${name}=${value}`);
    for (const head of HEADS.slice(0, texts.length === 0 ? 1 : undefined)) {
      // A receiver takes one mark off the front.
      const text = head(event.name, texts).replace(/^\ufeff/, BYTE_ORDER_MARK.repeat(2));
      yield plain.replace(/(?<=^|\n)x/g, () => text);
    }
  }
}

function readsAs(line: string, { name, type, tags = {} }: StatsdEvent): boolean {
  const read = parseStatsd(line);
  const isIt = (each: (typeof read)[number]): boolean =>
    "name" in each && each.name === name && each.type === type && isDeepStrictEqual(each.tags ?? {}, tags);
  return read.length === line.split("\n").length && read.every(isIt);
}

function withoutFieldEnds(event: StatsdEvent): StatsdEvent {
  const clean = (text: string): string => (typeof text === "string" ? text.replace(FIELD_ENDS, "_") : text);
  const cleanText = (text: string): string => String(text).split(STRAY_END).join("_");
  const cleanAll = (params: Params | undefined): Params =>
    paramsOf(listParams(params).map(([name, value]) => [clean(name), clean(value)]));
  const copy = { ...event, tags: cleanAll(event.tags), extensions: cleanAll(event.extensions) };
  copy.name = copy.type === "event" ? cleanText(copy.name) : clean(copy.name);
  if (copy.type === "set" && Array.isArray(copy.values)) copy.values = copy.values.map(clean) as [string];
  if ("message" in copy) copy.message &&= cleanText(copy.message);
  return copy;
}

function withoutSeparators(event: StatsdEvent): StatsdEvent {
  const tags = listParams(event.tags).map(([name, value]): Pair => [
    name.replace(/[:,]/g, "_"),
    String(value).replaceAll(",", "_"),
  ]);
  const isMetric = event.type !== "event" && event.type !== "check" && typeof event.name === "string";
  const name = isMetric ? event.name.replace(/[:,#;[]|^\ufeff|(?<=^_e)\{/g, "_") : event.name;
  return { ...event, name, tags: paramsOf(tags) };
}

function paramsOf(pairs: readonly Pair[]): Params {
  const params: Params = {};
  for (const [name, value] of pairs) addParam(params, name, value);
  return params;
}
