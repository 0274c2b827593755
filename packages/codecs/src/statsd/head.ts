import { BAR, COLON, EQUALS } from "../scan/ascii.js";
import type { Name } from "../scan/names.js";
import { Members } from "../scan/scan.js";
import { Span, type Text } from "../scan/text.js";
import { DIALECTS } from "./dialects/index.js";
import { addPair } from "./fields.js";

/** What a line has before its first value. */
export interface Head {
  readonly name: Name;
  readonly tags: Members | undefined;
  /** The colon before the value. */
  readonly end: number;
}

const DIALECT_OF = Array.from({ length: 0x100 }, (_, code) => DIALECTS.find(({ opener }) => opener === code));
/** 1 for each byte that ends a plain name. */
const STOPS = Uint8Array.from(DIALECT_OF, (dialect, code) => (dialect || code === COLON ? 1 : 0));

/** `bar` is the line's first. Gives nothing if no colon comes before it. */
export function scanHead(line: Text, bar: number): Head | undefined {
  const stop = nextStop(line, line.start, bar);
  const colon = line.find(COLON, stop, bar);
  if (colon === bar) return undefined;
  return stop === colon
    ? { name: new Span(line.start, colon), tags: undefined, end: colon }
    : taggedHead(line, colon, bar);
}

/** Whether a metric's line, read back, has all before its first colon as its name. */
export function hasPlainHead(line: Text): boolean {
  const { start, end } = line;
  const name = scanHead(line, line.find(BAR, start, end))?.name;
  return name instanceof Span && name.start === start && name.end === line.find(COLON, start, end);
}

function taggedHead(line: Text, firstColon: number, bar: number): Head {
  let lastColon = bar - 1;
  while (line.bytes[lastColon] !== COLON) lastColon--;
  const head = headBefore(line, lastColon);
  return head.end > firstColon && isProse(line, head) ? headBefore(line, firstColon) : head;
}

/** The name is what the dialects leave. */
function headBefore(line: Text, lastColon: number): Head {
  const parts: Span[] = [];
  const tags = new Members();
  let from = line.start;
  let at = nextStop(line, from, lastColon);
  for (let dialect; (dialect = DIALECT_OF[line.bytes[at]!]);) {
    const list = dialect.scan(line, at + 1, lastColon);
    if (typeof list !== "number") {
      if (at > from) parts.push(new Span(from, at));
      for (const { start, end } of line.split(new Span(list.start, list.end), list.separator))
        if (end > start) addPair(tags, line, start, end, EQUALS);
      from = list.next;
    }
    at = nextStop(line, typeof list === "number" ? list : from, lastColon);
  }
  if (at > from || parts.length === 0) parts.push(new Span(from, at));
  const name = parts.length === 1 ? parts[0]! : parts.map((part) => line.slice(part)).join("");
  return { name, tags: tags.names.length > 0 ? tags : undefined, end: at };
}

/** Such as `Done, status=ok: took:5|ms`, which is a metric only if its first colon is taken for a tag's. */
function isProse(line: Text, { name, tags }: Head): boolean {
  return [name, ...(tags?.names ?? [])].some((word) => /[\s=]/.test(line.slice(word)));
}

function nextStop({ bytes }: Text, start: number, end: number): number {
  let at = start;
  while (at < end && STOPS[bytes[at]!] === 0) at++;
  return at;
}
