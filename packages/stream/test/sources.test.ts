import { PassThrough, Readable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { Channel, type SendChannel } from "@gopipes/channel";
import { ConverterPipe } from "@gopipes/converter";
import { GeneratorPipe } from "@gopipes/generator";
import { recordWarnings } from "@gopipes/test-support/warnings";
import { collect, settle, TrackedSource } from "@gopipes/testing";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { Stream, type StreamSource } from "../src/index.js";
import { anySource, boom, endless, failAt, SEEDED, smallNumbers, SOURCES } from "./kinds.js";

test("sources of any kinds merge, each in its own order", () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(anySource, smallNumbers), { maxLength: 4 }), async (given) => {
      const sources = given.map(([kind, items], from) => SOURCES[kind]!(items.map((n) => ({ from, n }))));
      const merged = await Stream.from(...sources).toArray();
      const apart = given.map((_, index) => merged.filter(({ from }) => from === index).map(({ n }) => n));
      expect(apart).toEqual(given.map(([, items]) => items));
    }),
    SEEDED,
  ));

test("nothing is read until the stream is consumed", async () => {
  const { numbers, seen } = endless();
  const produce = vi.fn<(output: SendChannel<number>) => void>();
  const stream = Stream.from(numbers, produce)
    .map((n) => n)
    .buffer(5);
  await settle();
  expect([seen.made, produce.mock.calls.length, stream.report().stages]).toEqual([0, 0, []]);
});

test("a stream is a pipeline, which the pipe after it owns", async () => {
  const { numbers, seen } = endless();
  const pipe = ConverterPipe.newWithPipeline(Stream.from(numbers).drop(1), String);
  expect(await collect(pipe.outChan, 2)).toEqual(["1", "2"]);
  expect((await pipe.close()).stages.map(({ name }) => name)).toEqual(["Stream(drop)", "ConverterPipe"]);
  expect(seen.closed).toBe(true);
});

test("an array is read as for…of reads it", async () => {
  const growing = [1];
  expect(
    await Stream.from(growing)
      .tap((n) => n < 3 && growing.push(n + 1))
      .toArray(),
  ).toEqual([1, 2, 3]);
  const odd = Object.assign([1], { [Symbol.iterator]: () => [2].values() });
  expect(await Stream.from(odd).toArray()).toEqual([2]);
});

test("a stream is consumed once", async () => {
  const stream = Stream.from([1]);
  const mapped = stream.map(String);
  expect(() => stream.take(1)).toThrow("already been consumed");
  await mapped.drain();
  await expect(mapped.toArray()).rejects.toThrow("already been consumed");
});

/** Each sends 0, 1 and 2, and then stays open. */
const OPEN: Record<string, () => [source: StreamSource<number>, isClosed: () => boolean]> = {
  generator() {
    const { numbers } = endless();
    return [numbers, () => numbers.next().done === true];
  },
  "async generator"() {
    const { numbers, seen } = endless();
    async function* count() {
      yield* numbers;
    }
    return [count(), () => seen.closed || seen.made === 0];
  },
  pipe() {
    const pipe = TrackedSource.from([0, 1, 2], { end: false });
    return [pipe, () => pipe.outChan.closed];
  },
  "pipeline of the user's own"() {
    const pipelineChan = new Channel<number>(3);
    for (const n of [0, 1, 2]) pipelineChan.trySend(n);
    return [{ pipelineChan, close: () => pipelineChan.close() }, () => pipelineChan.closed];
  },
  "Node stream"() {
    const stream = new PassThrough({ objectMode: true });
    for (const n of [0, 1, 2]) stream.write(n);
    return [stream, () => stream.destroyed];
  },
  "Web stream"() {
    const cancel = vi.fn();
    const stream = new ReadableStream({
      start: (queue) => [0, 1, 2].forEach((n) => queue.enqueue(n)),
      cancel,
    });
    return [stream, () => cancel.mock.calls.length === 1 && !stream.locked];
  },
  function() {
    let running = false;
    const produce = async (output: SendChannel<number>) => {
      running = true;
      try {
        for (let n = 0; ; n++) await output.send(n);
      } finally {
        running = false;
      }
    };
    return [produce, () => !running];
  },
};

const ENDS: Record<string, (stream: Stream<number>) => Promise<unknown>> = {
  take: async (s) => expect(await s.take(3).count()).toBe(3),
  "take(0)": async (s) => expect(await s.take(0).count()).toBe(0),
  "take after other stages": async (s) => expect(await s.buffer(2).window(1, 0).take(3).count()).toBe(3),
  "take after a pipe that only borrows the channel": async (s) =>
    expect(
      await s
        .through((prev) => ConverterPipe.newWithChannel(prev.pipelineChan, String, { onDrop() {} }))
        .take(3)
        .count(),
    ).toBe(3),
  "an error": (s) => expect(s.map(failAt(2)).drain()).rejects.toBe(boom),
  "an error in a later stage": (s) =>
    expect(s.buffer(2).forEach(failAt(2), { concurrency: 2 })).rejects.toBe(boom),
  "a pipe that cannot be made": (s) =>
    expect(s.through(() => failAt(0)(0) as never).drain()).rejects.toBe(boom),
  "an async pipe that cannot be made": (s) =>
    expect(s.through(() => Promise.reject(boom)).drain()).rejects.toBe(boom),
  "a signal"(s) {
    const controller = new AbortController();
    const running = s.with({ signal: controller.signal }).forEach((n) => n === 2 && controller.abort(boom));
    return expect(running).rejects.toBe(boom);
  },
  "a signal that is already aborted": (s) =>
    expect(s.with({ signal: AbortSignal.abort(boom) }).drain()).rejects.toBe(boom),
  async break(s) {
    for await (const n of s.map((n) => n)) if (n === 2) break;
  },
  "abort()": (s) =>
    expect(s.forEach((n) => n === 2 && void s.abort())).rejects.toMatchObject({ name: "AbortError" }),
  "close()": (s) => s.forEach((n) => n === 2 && void s.close()),
  "close() before it starts": (s) => s.close(),
};

describe.each(Object.entries(ENDS))("at %s", (_, end) => {
  test.each(Object.entries(OPEN))("a source is closed, with no warning: %s", async (_, open) => {
    const warnings = recordWarnings();
    const [source, isClosed] = open();
    await end(Stream.from(source));
    expect(isClosed()).toBe(true);
    await settle();
    expect(warnings).toEqual([]);
  });

  test("a channel stays open", async () => {
    const channel = new Channel<number>(4);
    for (const n of [0, 1, 2]) channel.trySend(n);
    await end(Stream.from(channel));
    expect(channel.trySend(3)).toBe(true);
    await settle();
    expect((await collect(channel, channel.length)).at(-1)).toBe(3);
  });
});

test("a terminal waits for the clean-up of a source that it stopped in the middle of a read", async () => {
  let cleaned = false;
  async function* slow() {
    try {
      for (;;) yield await setImmediate(1);
    } finally {
      cleaned = await setImmediate(true);
    }
  }
  await Stream.from(slow())
    .map(async (n) => n, { concurrency: 4 })
    .first();
  expect(cleaned).toBe(true);
});

describe.each([1, 2])("what flatMap is reading, %i at a time, is closed while it stalls", (concurrency) => {
  test.each([
    ["Node stream", false],
    ["Web stream", false],
    ["pipe", false],
    ["Node stream", true],
  ])("%s, in a Stream: %s", async (kind, wrapped) => {
    const [source, isClosed] = OPEN[kind]!();
    const parts = wrapped ? Stream.from(source) : (source as AsyncIterable<number>);
    const stream = Stream.from([1]).flatMap(() => parts, { concurrency });
    const running = stream.drain();
    await settle();
    void stream.abort(boom);
    await expect(running).rejects.toBe(boom);
    await expect.poll(isClosed).toBe(true);
  });
});

test("a pipe that already has an owner is refused, and left running", async () => {
  const pipe = GeneratorPipe.from([1]);
  const owner = ConverterPipe.newWithPipeline(pipe, String);
  await expect(Stream.from(pipe).drain()).rejects.toThrow(/^Stream.from.*already has an owner/);
  expect(await collect(owner)).toEqual(["1"]);
});

test("what a merge has read ahead of an early end goes to onDrop, and the rest stays in the channels", async () => {
  const channels = [SOURCES.channel!([1, 2]), SOURCES.channel!([3, 4])];
  const dropped: unknown[] = [];
  const first = await Stream.from(...channels)
    .with({ onDrop: (item) => dropped.push(item) })
    .first();
  const rest = await Stream.from(...channels).toArray();
  expect([first, ...dropped, ...rest].map(String).sort()).toEqual(["1", "2", "3", "4"]);
  expect(rest.length).toBeGreaterThan(0);
});

test.each<[string, (stream: Stream<number>) => Stream<unknown>]>([
  ["map with concurrency", (s) => s.map(async (n) => n, { concurrency: 3 })],
  ["window", (s) => s.window(0, 2)],
  ["a buffer of another stream", (s) => Stream.from(s.buffer(3)).map(async (n) => n)],
])("with no onDrop, an early end warns of what %s has read ahead from a channel", async (_, readAhead) => {
  const warnings = recordWarnings();
  await readAhead(Stream.from([1, 2, 3, 4, 5, 6])).first();
  expect(warnings).toEqual([]);
  await readAhead(Stream.from(SOURCES.channel!([1, 2, 3, 4, 5, 6]))).first();
  expect(warnings[0]).toContain("read ahead from a borrowed channel");
});

test("channels take turns, so that a full one does not starve another", async () => {
  const channels = [SOURCES.channel!(Array(100).fill("a")), SOURCES.channel!(["b"])];
  expect(await Stream.from(...channels).first(4)).toContain("b");
});

test("an early end leaves the rest of a channel for the next reader", async () => {
  const channel = SOURCES.channel!([1, 2, 3, 4, 5, 6, 7, 8]);
  expect(await Stream.from(channel).first()).toBe(1);
  expect(
    await Stream.from(channel)
      .map(async (n) => n)
      .take(2)
      .toArray(),
  ).toEqual([2, 3]);
  for await (const n of Stream.from(channel).map(String)) if (n === "5") break;
  expect(await Stream.from(channel).toArray()).toEqual([6, 7, 8]);
});

describe("a source's failure comes behind its items, even with onError: drop", () => {
  function* failing() {
    yield 1;
    throw boom;
  }
  test.each<[string, () => StreamSource<number>]>([
    ["generator", failing],
    ["pipe", () => GeneratorPipe.from(failing())],
    ["Node stream", () => Readable.from(failing(), { highWaterMark: 0 })],
    ["function", () => (output) => output.send(1).then(() => Promise.reject(boom))],
    [
      "channel",
      () => {
        const channel = new Channel<number>(1);
        channel.trySend(1);
        channel.close(boom);
        return channel;
      },
    ],
  ])("%s", async (_, source) => {
    const seen: number[] = [];
    await expect(Stream.from(source(), { onError: "drop" }).forEach((n) => seen.push(n))).rejects.toBe(boom);
    expect(seen).toEqual([1]);
  });

  test("and closes the sources that it is merged with", async () => {
    const [other, isClosed] = OPEN["Node stream"]!();
    await expect(Stream.from(failing(), other).drain()).rejects.toBe(boom);
    expect(isClosed()).toBe(true);
  });
});

test("what is no source is refused", async () => {
  for (const bad of [5, null, Promise.resolve([1]), { a: 1 }])
    expect(() => Stream.from(bad as never)).toThrow("Stream.from source must be an iterable");
  await expect(
    Stream.from(function* () {
      yield 1;
    }).drain(),
  ).rejects.toThrow("call it");
});

test("a long run over an array lets timers fire", async () => {
  const controller = new AbortController();
  setTimeout(() => controller.abort(boom));
  await expect(
    Stream.from(endless().numbers, controller)
      .filter(() => false)
      .count(),
  ).rejects.toBe(boom);
});

test("map, filter and reduce keep nothing of the items that have passed", async () => {
  const heap = () => (gc!(), process.memoryUsage().heapUsed);
  const marks: number[] = [];
  await Stream.from(endless().numbers)
    .take(1_000_001)
    .map((n) => ({ n }))
    .tap(({ n }) => (n === 100_000 || n === 1_000_000) && marks.push(heap()))
    .filter(({ n }) => n % 2 === 0)
    .reduce((sum, { n }) => sum + n, 0);
  expect(marks[1]! - marks[0]!).toBeLessThan(1_000_000);
});
