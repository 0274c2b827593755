// The figures of a scanned metric, for one who adds them up. Making its whole event would cost more than all else.
import { Buffer } from "node:buffer";
import type { StatsdMetric, StatsdSet } from "../events.js";
import type { Members, Scan } from "../scan/scan.js";
import type { Span, Text } from "../scan/text.js";
import { KINDS, LABELS, type Word } from "../scan/words.js";

/** A StatsD metric without its texts. */
export type ScannedMetric = (
  | Pick<StatsdMetric, "type" | "values" | "delta" | "sampleRate">
  | Pick<StatsdSet, "type" | "values" | "sampleRate">
) & {
  /**
   * How many bytes its series' key has, or 0 if that did not fit. Keys are equal only for metrics with one type and name,
   * and the same tags in the same order.
   */
  readonly keyLength: number;
};

/** Where `scanMetric` puts each value among a scan's fields. */
const [FORMAT, NAME, TYPE, VALUES, DELTA, SAMPLE_RATE, TAGS] = [1, 3, 5, 7, 9, 11, 13];
/** UTF-8 never has this byte. */
const SEPARATOR = 0xff;

export function metricIn({ text, fields }: Scan, key: Uint8Array): ScannedMetric | undefined {
  if (fields[FORMAT] !== KINDS.statsd || fields[VALUES - 1] !== LABELS.values) return undefined;
  const type = (fields[TYPE] as Word).text;
  const values = fields[VALUES] as [Span];
  return {
    type,
    values: type === "set" ? [text.slice(values[0])] : values,
    delta: fields[DELTA],
    sampleRate: fields[SAMPLE_RATE],
    keyLength: writeKey(key, text, type, fields[NAME] as Span | string, fields[TAGS] as Members | undefined),
  } as ScannedMetric;
}

/** No two types have one first letter. */
function writeKey(
  key: Uint8Array,
  text: Text,
  type: string,
  name: Span | string,
  tags: Members | undefined,
): number {
  key[0] = type.charCodeAt(0);
  let at = append(key, 1, text, name);
  for (let index = 0; index < (tags?.names.length ?? 0); index++) {
    at = append(key, at, text, tags!.names[index]!);
    at = append(key, at, text, tags!.values[index] as Span | string);
  }
  return at > key.length ? 0 : at;
}

/** Gives where the next part goes, which is beyond `key` once a part has not fitted. */
function append(key: Uint8Array, at: number, { bytes }: Text, part: Span | string): number {
  const end = at + (typeof part === "string" ? Buffer.byteLength(part) : part.end - part.start);
  if (end >= key.length) return end + 1;
  if (typeof part === "string") key.set(Buffer.from(part), at);
  else for (let from = part.start; at < end;) key[at++] = bytes[from++]!;
  key[end] = SEPARATOR;
  return end + 1;
}
