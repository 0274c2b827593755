import { Readable } from "node:stream";
import { Channel, type SendChannel } from "@gopipes/channel";
import { GeneratorPipe } from "@gopipes/generator";
import { runs } from "@gopipes/test-support/runs";
import { TrackedSource } from "@gopipes/testing";
import fc from "fast-check";
import { Stream, type StreamSource } from "../src/index.js";

export const SEEDED = { seed: 7, numRuns: runs(60) };

/** Each kind of source, holding `items`. */
export const SOURCES: Record<string, <T>(items: T[]) => StreamSource<T>> = {
  array: (items) => items,
  iterator: (items) => items.values(),
  promises: (items) => items.map((item) => Promise.resolve(item)),
  async *"async generator"(items) {
    yield* items;
  },
  channel<T>(items: T[]) {
    const channel = new Channel<T>(Infinity);
    for (const item of items) channel.trySend(item);
    channel.close();
    return channel;
  },
  pipe: (items) => GeneratorPipe.from(items),
  "pipe with receipts": (items) => TrackedSource.from(items),
  Stream: (items) => Stream.from(items).map((item) => item),
  "Node stream": (items) => Readable.from(items),
  "Web stream": (items) =>
    new ReadableStream({
      start(queue) {
        for (const item of items) queue.enqueue(item);
        queue.close();
      },
    }),
  function:
    <T>(items: T[]) =>
    async (output: SendChannel<T>) => {
      for (const item of items) await output.send(item);
    },
};

export const anySource = fc.constantFrom(...Object.keys(SOURCES));
export const smallNumbers = fc.array(fc.integer({ min: -5, max: 9 }), { maxLength: 20 });

/** Gives `value` at once, or some microtasks later, as `lag` has it. */
export function after<T>(lag: number, value: T): T | Promise<T> {
  return lag <= 0 ? value : Promise.resolve().then(() => after(lag - 1, value));
}

/** Counts for ever, and records how far it was read and whether it was closed. */
export function endless() {
  const seen = { made: 0, closed: false };
  function* count() {
    try {
      for (;;) yield seen.made++;
    } finally {
      seen.closed = true;
    }
  }
  return { numbers: count(), seen };
}

export const boom = new Error("boom");

export const failAt = (bad: number) => (n: number) => {
  if (n === bad) throw boom;
  return n;
};
