// Prometheus' text. One bad line or repeated series can cost a whole scrape, so every name is made fit and distinct.
import { createHash } from "node:crypto";
import type { MetricType, SeriesTotal } from "./events.js";
import { seriesKey } from "./key.js";
import { BARE, listTags, type Tag } from "./tags.js";

type Kind = "counter" | "gauge" | "summary";

interface Family {
  readonly name: string;
  readonly labelSets: Set<string>;
  /** Joined only at the end: a string that grows by many small parts is slow to collect. */
  readonly lines: string[];
}

const KIND_OF: Readonly<Record<MetricType, Kind>> = {
  counter: "counter",
  gauge: "gauge",
  set: "gauge",
  timer: "summary",
  histogram: "summary",
  distribution: "summary",
};
const QUANTILES = [
  ["p50", "0.5"],
  ["p90", "0.9"],
  ["p95", "0.95"],
  ["p99", "0.99"],
] as const;
const PLAIN_VALUE = /^[ !#-[\]-~]*$/;
/** Tells apart series that would otherwise be written alike. */
const SERIES_LABEL = "statsd_series";
const RESERVED_LABEL = /^(?:\d|__|$|(?:quantile|le|statsd_series)$)/;
/** The series that Prometheus itself adds to each scrape. */
const RESERVED_NAME =
  /^(?:up|scrape_(?:duration_seconds|samples_scraped|samples_post_metric_relabeling|series_added))$/;

/**
 * Writes series in Prometheus' text format. Where two would have one name, the earlier keeps it.
 *
 * @example
 * response.end(formatPrometheus(aggregate.totals()));
 */
export function formatPrometheus(totals: Iterable<SeriesTotal>): string {
  const families = new Families();
  const find = {
    counter: families.finder("counter"),
    gauge: families.finder("gauge"),
    summary: families.finder("summary"),
  };
  const labelOf = remembering(labelFor);
  for (const total of totals) {
    const family = find[KIND_OF[total.type]](total.name);
    const tags = listTags(total.tags);
    let labels = labelsOf(tags, labelOf);
    if (family.labelSets.has(labels)) {
      const digest = createHash("sha256").update(seriesKey(total.type, total.name, tags), "utf16le");
      labels = joined(labels, `${SERIES_LABEL}="${digest.digest("hex").slice(0, 16)}"`);
      if (family.labelSets.has(labels)) continue;
    }
    family.labelSets.add(labels);
    family.lines.push(samplesOf(family.name, labels, total).join(""));
  }
  return families.text;
}

class Families {
  /** Each name that a family's samples can have. */
  readonly #taken = new Set<string>();
  readonly #all: Family[] = [];

  get text(): string {
    return this.#all.map(({ lines }) => lines.join("")).join("");
  }

  /** Gives a name's family. A name that another kind has, or whose `_sum` or `_count` is taken, gets its own kind added. */
  finder(kind: Kind): (name: string) => Family {
    // Each step is remembered, as a sender can make a long row of taken names.
    const byStem: (stem: string) => Family = remembering(
      (stem) => this.#claim(stem, kind) ?? byStem(`${stem}_${kind}`),
    );
    return remembering((name) => {
      const stem = cleaned(name).replace(/^(?=\d|$)/, "_");
      return byStem(kind === "counter" ? stem.replace(/(?<=.)_total$/, "") : stem);
    });
  }

  #claim(stem: string, kind: Kind): Family | undefined {
    const name = kind === "counter" ? `${stem}_total` : stem;
    const names = kind === "summary" ? [name, `${name}_sum`, `${name}_count`] : [name];
    if (RESERVED_NAME.test(name) || names.some((each) => this.#taken.has(each))) return undefined;
    const text = `# HELP ${name} From StatsD.\n# TYPE ${name} ${kind}\n`;
    const family = { name, labelSets: new Set<string>(), lines: [text] };
    for (const each of names) this.#taken.add(each);
    this.#all.push(family);
    return family;
  }
}

function samplesOf(name: string, labels: string, total: SeriesTotal): string[] {
  const braced = labels && `{${labels}}`;
  if ("value" in total) return [name, braced, ` ${total.value}\n`];
  const parts: string[] = [];
  const opening = `${name}{${joined(labels, "quantile=")}`;
  if (total.percentiles)
    for (const [field, share] of QUANTILES) parts.push(opening, `"${share}"} ${total.percentiles[field]}\n`);
  parts.push(name, "_sum", braced, ` ${total.sum}\n`, name, "_count", braced, ` ${total.count}\n`);
  return parts;
}

/** Tags whose names become one are joined, as a repeated tag's values are. */
function labelsOf(tags: readonly Tag[], labelOf: (tag: string) => string): string {
  const labels: [name: string, value: string][] = tags.map(([tag, values]) => [
    labelOf(tag),
    values.length === 1 ? escaped(values[0]!) : values.map(escaped).join(","),
  ]);
  if (labels.some(([name], at) => name !== tags[at]![0]))
    labels.sort(([one], [other]) => (one < other ? -1 : Number(one > other)));
  const parts: string[] = [];
  for (const [at, [name, value]] of labels.entries()) {
    if (name === labels[at - 1]?.[0]) parts.push(",", value);
    else parts.push(at === 0 ? "" : '",', name, '="', value);
  }
  if (parts.length > 0) parts.push('"');
  return parts.join("");
}

function labelFor(tag: string): string {
  const name = cleaned(tag);
  return RESERVED_LABEL.test(name) ? `tag_${name}` : name;
}

function remembering<T>(make: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => known.get(text) ?? known.set(text, make(text)).get(text)!;
}

function cleaned(name: string): string {
  return name.replace(/\W/gu, "_");
}

function escaped(value: string): string {
  if (PLAIN_VALUE.test(value)) return value || BARE;
  return value
    .replace(/["\\]/g, "\\$&")
    .replace(/[\p{Cc}\p{Cs}]/gu, (char) => (char === "\n" ? "\\n" : "\ufffd"));
}

function joined(list: string, more: string): string {
  return list ? `${list},${more}` : more;
}
