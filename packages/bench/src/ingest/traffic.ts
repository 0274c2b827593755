// The ways in which a corpus is cut into system calls.
import { syslogFrames } from "@gopipes/io";
import type { Corpus, Datagram } from "../corpus/corpus.js";
import { Random } from "../corpus/random.js";
import { Messages, type Protocol } from "./sendmmsg.js";

/** One call of `sendmmsg`, on one socket. */
export interface Burst {
  /** Its place in the messages, and how many it has. */
  readonly first: number;
  readonly count: number;
  readonly datagrams: number;
  readonly events: number;
}

export interface Traffic {
  readonly protocol: Protocol;
  readonly corpus: Corpus;
  readonly messages: Messages;
  readonly bursts: readonly Burst[];
}

const MOST_CALLS_A_SECOND = 50_000;
const LONGEST_RUN = 16;
const LARGEST_MESSAGE = 65_507;

/** In the corpus's order: one to a call, or at a high rate as few as the sender can afford. */
export function oneByOne(corpus: Corpus, rate: number): Traffic {
  const messages = corpus.datagrams.map((datagram) => [datagram]);
  return pack(corpus, messages, Math.ceil(rate / MOST_CALLS_A_SECOND));
}

/** The same datagrams in shuffled runs of one size, which cost the sender far less. */
export function inRuns(corpus: Corpus): Traffic {
  const bySize = new Map<number, Datagram[]>();
  for (const datagram of corpus.datagrams) {
    const size = datagram.bytes.length;
    if (!bySize.get(size)?.push(datagram)) bySize.set(size, [datagram]);
  }
  const runs = Array.from(bySize).flatMap(([size, datagrams]) =>
    cut(datagrams, Math.min(LONGEST_RUN, Math.floor(LARGEST_MESSAGE / size))),
  );
  return pack(corpus, new Random(3).shuffled(runs), 1);
}

/** Over TCP, as counted frames, with as many to a write as `oneByOne` has to a call. */
export function framed(corpus: Corpus, rate: number): Traffic {
  const codec = syslogFrames({ framing: "counted" });
  const { bursts } = oneByOne(corpus, rate);
  const writes = bursts.map(({ first, count }) => [
    Buffer.concat(
      corpus.datagrams.slice(first, first + count).map(({ bytes }) => Buffer.from(codec.encode(bytes))),
    ),
  ]);
  return {
    protocol: "tcp",
    corpus,
    messages: new Messages(writes),
    bursts: bursts.map((burst, first) => ({ ...burst, first, count: 1 })),
  };
}

function pack(corpus: Corpus, messages: readonly Datagram[][], toACall: number): Traffic {
  const bursts = cut(messages, toACall).map((burst, index) => {
    const datagrams = burst.flat();
    const events = datagrams.reduce((sum, datagram) => sum + datagram.events, 0);
    return { first: index * toACall, count: burst.length, datagrams: datagrams.length, events };
  });
  return {
    protocol: "udp",
    corpus,
    bursts,
    messages: new Messages(messages.map((run) => run.map(({ bytes }) => bytes))),
  };
}

const cut = <T>(items: readonly T[], size: number): T[][] =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
