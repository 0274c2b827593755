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
  /** Equal only for metrics with one type and name, and the same tags in the same order. Absent if those are long. */
  readonly key: string | undefined;
};

/** Where `scanMetric` puts each value among a scan's fields. */
const [FORMAT, NAME, TYPE, VALUES, DELTA, SAMPLE_RATE, TAGS] = [1, 3, 5, 7, 9, 11, 13];
/** UTF-8 never has this byte. */
const SEPARATOR = 0xff;

const scratch = Buffer.alloc(1024);

export function metricIn({ text, fields }: Scan): ScannedMetric | undefined {
  if (fields[FORMAT] !== KINDS.statsd || fields[VALUES - 1] !== LABELS.values) return undefined;
  const type = (fields[TYPE] as Word).text;
  const values = fields[VALUES] as [Span];
  return {
    type,
    values: type === "set" ? [text.slice(values[0])] : values,
    delta: fields[DELTA],
    sampleRate: fields[SAMPLE_RATE],
    key: keyOf(text, type, fields[NAME] as Span | string, fields[TAGS] as Members | undefined),
  } as ScannedMetric;
}

/** No two types have one first letter. */
function keyOf(text: Text, type: string, name: Span | string, tags: Members | undefined): string | undefined {
  scratch[0] = type.charCodeAt(0);
  let at = append(text, name, 1);
  for (let index = 0; index < (tags?.names.length ?? 0); index++) {
    at = append(text, tags!.names[index]!, at);
    at = append(text, tags!.values[index] as Span | string, at);
  }
  return at > scratch.length ? undefined : scratch.toString("latin1", 0, at);
}

/** Gives where the next part goes, which is beyond `scratch` once a part has not fitted. */
function append({ bytes }: Text, part: Span | string, at: number): number {
  const end = at + (typeof part === "string" ? Buffer.byteLength(part) : part.end - part.start);
  if (end >= scratch.length) return end + 1;
  if (typeof part === "string") scratch.write(part, at);
  else for (let from = part.start; at < end;) scratch[at++] = bytes[from++]!;
  scratch[end] = SEPARATOR;
  return end + 1;
}
