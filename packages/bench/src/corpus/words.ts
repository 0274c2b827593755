// The names and the text that the corpora share.
import type { Random } from "./random.js";

export const list = (words: string): string[] => words.trim().split(/\s+/);

const ROLES = list("web db mx gw cache build k8s-node storage lb vpn");
const DOMAINS = ["", "", "", ".lan", ".ams.example", ".prod.eu-west.example.net"];
export const NOUNS = list(`session request connection job queue lease volume certificate worker backup route
  user order invoice socket index snapshot token upstream replica`);
export const VERBS = list(`opened closed accepted refused started finished failed renewed queued expired
  retried dropped synced`);
const LINKS = list("for from to on after with by in at");
const TO_ESCAPE = [
  '"GET /cart HTTP/1.1"',
  '"root"',
  String.raw`C:\Users\ops\run.log`,
  "code\t7",
  "at\n  main",
];
const NOT_ASCII = list("Zürich café São-Paulo größe ошибка соединение 接続 服务器 서울 → ✓ 🔥");

/** One of 600. */
export function hostname(random: Random): string {
  const number = random.below(60);
  return `${random.pick(ROLES)}${number + 1}${DOMAINS[number % DOMAINS.length]}`;
}

export const address = (random: Random): string =>
  `10.${random.below(256)}.${random.below(256)}.${random.below(256)}`;

export const path = (random: Random): string => `/${random.several(3, () => random.pick(NOUNS)).join("/")}`;

const PHRASES: readonly ((random: Random) => string)[] = [
  (random) => `${random.pick(NOUNS)} ${random.pick(VERBS)}`,
  (random) => `${random.pick(LINKS)} ${random.pick(NOUNS)}`,
  (random) => `${random.pick(NOUNS)}=${random.number(6)}`,
  (random) => `${random.pick(LINKS)} ${address(random)}`,
  (random) => `(${random.number(4)} ms)`,
  (random) => `[${random.hex(8)}]:`,
  path,
];

/** At least `length` characters of a log message. 12% have something to escape, and 5% are not ASCII. */
export function sentence(random: Random, length: number): string {
  const opening = `${random.pick(NOUNS)} ${random.pick(VERBS)}`;
  const parts = [opening];
  for (let size = opening.length; size < length; size += parts.at(-1)!.length + 1) {
    parts.push(random.pick(PHRASES)(random));
  }
  const insert = (part: string): unknown => parts.splice(1 + random.below(parts.length), 0, part);
  if (random.chance(0.12)) insert(random.pick(TO_ESCAPE));
  if (random.chance(0.05)) insert(random.several(3, () => random.pick(NOT_ASCII)).join(" "));
  return parts.join(" ");
}

/** In milliseconds: any second of a year with no 29 February, which a time with no year could not name. */
export const moment = (random: Random): number => Date.UTC(2025, 0) + 1000 * random.below(365 * 86_400);
