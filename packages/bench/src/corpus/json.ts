// Small documents of five shapes. Three in ten are written as Python's `json.dumps` writes them.
import { type Corpus, CORPUS_SIZE, generate, type Sample } from "./corpus.js";
import type { Random } from "./random.js";
import { address, hostname, moment, NOUNS, path, sentence, VERBS } from "./words.js";

const decimal = (random: Random, places: number): number =>
  Number((random.number(3) * random.fraction()).toFixed(places));

const SHAPES: readonly ((random: Random) => object)[] = [
  (random) => ({
    time: new Date(moment(random) + random.below(1000)).toISOString(),
    level: random.pick(["debug", "info", "warn", "error"]),
    msg: sentence(random, random.below(70)),
  }),
  (random) => ({
    level: 10 * (1 + random.below(5)),
    time: moment(random) + random.below(1000),
    host: hostname(random),
    req: { method: random.pick(["GET", "POST"]), url: path(random), ip: address(random) },
    res: { status: random.pick([200, 302, 404, 500]), ms: decimal(random, 2) },
  }),
  (random) => ({
    sensor: random.hex(6),
    celsius: (random.below(600) - 200) / 10,
    readings: random.several(6, () => decimal(random, 3)),
    ok: random.chance(0.9),
  }),
  (random) => ({
    event: `${random.pick(NOUNS)}.${random.pick(VERBS)}`,
    user: { id: random.number(8), team: random.chance(0.3) ? null : random.pick(NOUNS) },
    items: random.several(3, () => ({
      sku: random.hex(5),
      count: random.number(1),
      price: decimal(random, 2),
    })),
  }),
  (random) => ({
    created: moment(random) / 1000 + random.fraction(),
    message: sentence(random, random.below(50)),
    [random.pick(NOUNS)]: random.number(5),
  }),
];

/** With a space after each comma and colon, and only ASCII. */
const asPython = (data: object): string =>
  JSON.stringify(data, null, 1)
    .replace(/(,?)\n */g, (_, comma) => (comma ? ", " : ""))
    .replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

function sample(random: Random): Sample {
  const data = random.pick(SHAPES)(random);
  const text = random.chance(0.3) ? asPython(data) : JSON.stringify(data);
  return { text: random.chance(0.3) ? `${text}\n` : text, events: [{ format: "json", data }] };
}

export const json = (size = CORPUS_SIZE): Corpus =>
  generate(size, sample, ({ format, data }) => JSON.stringify([format, data]));
