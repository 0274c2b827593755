import { Random } from "./random.js";

/** What a receiver wrote, less `receivedAt` and `source`. */
export type Fields = Readonly<Record<string, unknown>>;

export interface Datagram {
  readonly bytes: Buffer;
  /** How many lines a receiver should write for it. */
  readonly events: number;
}

/** What the receivers are sent, and the check on what they make of it. */
export interface Corpus {
  readonly datagrams: readonly Datagram[];
  /** Whether these are the fields of an event in one of the datagrams. */
  holds(event: Fields): boolean;
}

export interface Sample {
  readonly text: string;
  /** From the parts that `text` was made of, and never from a parser. */
  readonly events: readonly Fields[];
}

export const CORPUS_SIZE = 65_536;

/** `plain` gives one text for all the right ways to write an event. */
export function generate(
  size: number,
  sample: (random: Random) => Sample,
  plain: (event: Fields) => string,
): Corpus {
  const random = new Random(1);
  const known = new Set<string>();
  const datagrams = Array.from({ length: size }, () => {
    const { text, events } = sample(random);
    for (const event of events) known.add(plain(event));
    return { bytes: Buffer.from(text), events: events.length };
  });
  return { datagrams, holds: (event) => known.has(plain(event)) };
}

const FURTHEST_REPEAT = 10_000;

/**
 * Puts repeats, which should give no line, among a corpus's datagrams until they are `share` of all. Each
 * is a multiple of `stride` after its original, so that as many sockets in turn send both from the same one.
 */
export function withRepeats(corpus: Corpus, share: number, stride: number): Corpus {
  const random = new Random(2);
  const datagrams: Datagram[] = [];
  for (const fresh of corpus.datagrams) {
    while (datagrams.length >= stride && random.chance(share)) {
      const turns = Math.floor(Math.min(datagrams.length, FURTHEST_REPEAT) / stride);
      datagrams.push({ bytes: datagrams.at(-stride * (1 + random.below(turns)))!.bytes, events: 0 });
    }
    datagrams.push(fresh);
  }
  return { ...corpus, datagrams };
}
