// Every type of metric. Three in five have tags, and one datagram in ten has several lines.
import { type Corpus, CORPUS_SIZE, type Fields, generate, type Sample } from "./corpus.js";
import type { Random } from "./random.js";
import { hostname, list, NOUNS, path, VERBS } from "./words.js";

const SERVICES = list("api web billing search mail.relay checkout auth edge.proxy");
const TYPES = { c: "counter", g: "gauge", ms: "timer", h: "histogram", d: "distribution", s: "set" };
const CODES = list("c c c c g g ms ms ms h d s") as (keyof typeof TYPES)[];
const TAGS: readonly ((random: Random) => [name: string, value: string])[] = [
  (random) => ["env", random.pick(["prod", "staging"])],
  (random) => ["host", hostname(random)],
  (random) => ["status", random.pick(["200", "204", "404", "503"])],
  (random) => ["route", path(random)],
  (random) => ["version", `${random.below(4)}.${random.below(30)}.${random.below(10)}`],
  (random) => ["city", random.pick(["ams", "fra", "iad", "sfo", "sin", "syd", "nrt", "zürich"])],
  () => ["canary", ""],
];

function valueOf(random: Random, code: keyof typeof TYPES): string {
  if (code === "s") return `u${random.hex(6)}`;
  if (code === "c") return String(random.chance(0.6) ? 1 : random.number(4));
  const sign = code === "g" && random.chance(0.2) ? random.pick(["+", "-"]) : "";
  const value = random.number(4) + random.fraction();
  // Some clients write every digit of a double.
  return sign + (random.chance(0.05) ? String(value) : value.toFixed(random.below(4)));
}

function metric(random: Random): [line: string, event: Fields] {
  const name = `${random.pick(SERVICES)}.${random.pick(NOUNS)}.${random.pick(VERBS)}`;
  const code = random.pick(CODES);
  const value = valueOf(random, code);
  const sampled = code !== "g" && code !== "s" && random.chance(0.25);
  const sampleRate = sampled ? random.pick([0.5, 0.25, 0.1, 0.01]) : undefined;
  const tags = random.chance(0.6)
    ? Object.fromEntries(random.several(5, () => random.pick(TAGS)(random)))
    : undefined;
  const tagList = tags && Object.entries(tags).map(([tag, text]) => (text ? `${tag}:${text}` : tag));
  return [
    `${name}:${value}|${code}${sampled ? `|@${sampleRate}` : ""}${tagList ? `|#${tagList.join()}` : ""}`,
    {
      format: "statsd",
      name,
      type: TYPES[code],
      values: [code === "s" ? value : Number(value)],
      delta: /^[+-]/.test(value) || undefined,
      sampleRate,
      tags,
    },
  ];
}

function sample(random: Random): Sample {
  const more = random.chance(0.1) ? random.several(7, () => metric(random)) : [];
  const metrics = [metric(random), ...more];
  return { text: metrics.map(([line]) => line).join("\n"), events: metrics.map(([, event]) => event) };
}

const NAMES = list("format name type values delta sampleRate tags");

const plain = (event: Fields): string => JSON.stringify(NAMES.map((name) => event[name]));

export const statsd = (size = CORPUS_SIZE): Corpus => generate(size, sample, plain);
