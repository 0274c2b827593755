// What the operators with several sources do on a bad day. rxjs.test.ts has their values and times.
import { AsyncLocalStorage } from "node:async_hooks";
import { Readable } from "node:stream";
import { BufferPipe } from "@gopipes/buffer";
import { Channel } from "@gopipes/channel";
import type { CallContext } from "@gopipes/core";
import { runs } from "@gopipes/test-support/runs";
import { recordWarnings } from "@gopipes/test-support/warnings";
import { settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { Stream } from "../src/index.js";
import { boom, endless, failAt, SOURCES } from "./kinds.js";

const open = <T>(...items: T[]) => TrackedSource.from(items, { end: false });

function drops() {
  const dropped: string[] = [];
  return {
    dropped,
    onDrop: (item: unknown, reason: string) => void dropped.push(`${String(item)} ${reason}`),
  };
}

test.each(Object.entries(SOURCES))(
  "concat, zip, combineLatest and catch read a source of kind %s",
  async (_, of) => {
    expect(await Stream.concat(of([1, 2]), of([]), of([3])).toArray()).toEqual([1, 2, 3]);
    expect((await Stream.zip(of([1, 2, 3]), of([7, 8]), { onDrop() {} }).toArray()).join(" ")).toBe(
      "1,7 2,8",
    );
    expect(await Stream.combineLatest(of([1, 2]), of([7, 8])).last()).toEqual([2, 8]);
    const caught = Stream.from(of([1, 2]))
      .map(failAt(2))
      .catch(() => of([3]) as Iterable<number>);
    expect(await caught.with({ onDrop() {} }).toArray()).toEqual([1, 3]);
  },
);

describe.each(["concat", "zip", "combineLatest"] as const)("Stream.%s", (name) => {
  const combine = Stream[name] as (...given: unknown[]) => Stream<unknown>;

  test("of no sources is empty", async () => {
    expect(await combine().toArray()).toEqual([]);
    expect(await combine({ onError: "drop" }).toArray()).toEqual([]);
  });

  test("takes the stream's options last, and an abort lets go of every source", async () => {
    const [pipe, readable, controller] = [open(), new Readable({ read() {} }), new AbortController()];
    const running = combine(new Channel(), pipe, readable, { signal: controller.signal }).toArray();
    await settle();
    controller.abort(boom);
    await expect(running).rejects.toBe(boom);
    expect([pipe.outChan.closed, readable.destroyed]).toEqual([true, true]);
  });

  test("close() ends it while its sources are silent", async () => {
    const sources = [open(1), open()];
    const stream = combine(...sources, { clock: new VirtualClock() });
    const running = stream.drain();
    await settle();
    await Promise.all([stream.close(), running]);
    expect(sources.map(({ outChan }) => outChan.closed)).toEqual([true, true]);
  });

  test("a source's failure stops the others", async () => {
    const other = open(1);
    await expect(combine(TrackedSource.from([], { failure: boom }), other).toArray()).rejects.toBe(boom);
    expect([other.outChan.closed, other.outcomes.flat().includes("ack")]).toEqual([true, false]);
  });

  test("the same pipe twice is refused, and closed", async () => {
    const pipe = TrackedSource.from([1]);
    await expect(combine(pipe, pipe).toArray()).rejects.toThrow("already has an owner");
    await pipe.done;
  });
});

test.each<[string, (stream: Stream<number>) => unknown]>([
  ["Stream.debounce ms must be a number of milliseconds above 0, got 0", (s) => s.debounce(0)],
  ["Stream.sample ms", (s) => s.sample(Infinity)],
  ["Stream.idleTimeout ms", (s) => s.idleTimeout(-1)],
  ["Stream.distinctUntilChanged key", (s) => s.distinctUntilChanged({} as never)],
  ["Stream.switchMap fn", (s) => s.switchMap(5 as never)],
  ["Stream.mergeMap concurrency", (s) => s.mergeMap(() => [], { concurrency: Infinity })],
  ["Stream.mergeMap options", (s) => s.mergeMap(() => [], 4 as never)],
  ["Stream.catch handler", (s) => s.catch([] as never)],
  ["Stream.concat source", (s) => Stream.concat(s, 5 as never)],
  ["Stream.zip source", (s) => Stream.zip(s, Promise.resolve([]) as never)],
  ["Stream.combineLatest source", (s) => Stream.combineLatest(s, null as never)],
])("%s: a bad one throws, and leaves the stream as it was", async (message, misuse) => {
  const stream = Stream.from([1]);
  expect(() => misuse(stream)).toThrow(message);
  expect(await stream.toArray()).toEqual([1]);
});

describe("concat", () => {
  test("what waits in the output of a source whose turn never comes is dropped with a word", async () => {
    const [source, dropped] = [TrackedSource.from([1]), [] as unknown[]];
    const stocked = BufferPipe.newWithPipeline(source, 2);
    await settle();
    await stocked.close();
    const onDrop = (item: unknown, reason: string) => dropped.push([item, reason]);
    await Stream.concat([0], new Channel<number>(), stocked, { onDrop }).first();
    expect(dropped).toEqual([[1, "aborted"]]);
  });

  test("does not start a source whose turn never comes", async () => {
    const { numbers, seen } = endless();
    const producer = vi.fn<() => void>();
    expect(await Stream.concat([1, 2], numbers, producer).first(2)).toEqual([1, 2]);
    expect([seen.made, producer.mock.calls]).toEqual([0, []]);
  });

  test("close() warns of the items in a pipe whose turn has not come", async () => {
    const [messages, source] = [recordWarnings(), open(1)];
    const stream = Stream.concat(new Channel(), BufferPipe.newWithPipeline(source, 2));
    const running = stream.drain();
    await settle();
    await Promise.all([stream.close(), running]);
    expect(messages).toEqual([expect.stringContaining("ended before it had reached this source")]);
    expect(source.outcomes).toEqual([["nak"]]);
  });

  test("goes on before a source has had its acks", async () => {
    expect(
      await Stream.concat(TrackedSource.from([1]), TrackedSource.from([2]))
        .batch()
        .toArray(),
    ).toEqual([[1, 2]]);
  });

  test("still holds the next source back after the first was closed by hand", async () => {
    const [first, { numbers, seen }] = [open(0), endless()];
    const reader = Stream.concat(first, numbers)[Symbol.asyncIterator]();
    await reader.next();
    void first.close();
    await reader.next();
    await settle();
    expect(seen.made).toBeLessThan(4);
    await reader.return?.();
  });
});

describe("zip", () => {
  test("reads one item ahead, which is left over as aborted, and delivered again", async () => {
    const [longer, { dropped, onDrop }] = [TrackedSource.from([1, 2, 3, 4]), drops()];
    const shorter = new Channel<string>();
    const running = Stream.zip(longer, shorter, { onDrop }).drain();
    await shorter.send("a");
    await settle();
    shorter.close();
    expect((await running).undelivered).toBe(1);
    expect([dropped, longer.outcomes]).toEqual([["2 aborted"], [["ack"], ["nak"]]]);
  });

  test("warns of a leftover that it took from a channel", async () => {
    const [messages, channel, other] = [recordWarnings(), new Channel<number>(), new Channel()];
    const running = Stream.zip(channel, other).drain();
    await channel.send(1);
    other.close();
    await running;
    await settle();
    expect(messages).toEqual([expect.stringContaining("Stream(zip) source 1 dropped an item")]);
  });
});

describe("combineLatest", () => {
  test("acks an item only when it has been replaced, and all its tuples are safe", async () => {
    const [setting, readings] = [TrackedSource.from(["on"]), new Channel<number>()];
    const tuples = Stream.combineLatest(setting, readings).deliveries();
    const take = async (n: number) => (await Promise.all([tuples.next(), readings.send(n)]))[0].value;
    (await take(1)).ack();
    const second = await take(2);
    readings.close();
    await tuples.next();
    await settle();
    expect(setting.outcomes).toEqual([[]]);
    second.nak();
    await setting.done;
    expect(setting.outcomes).toEqual([["nak"]]);
  });

  test("skips what is replaced before the first tuple, and gives back what it could not use", async () => {
    const [source, silent, { dropped, onDrop }] = [open(1, 2), new Channel(), drops()];
    const running = Stream.combineLatest(source, silent, { onDrop }).toArray();
    await settle();
    silent.close();
    expect(await running).toEqual([]);
    expect([dropped, source.outcomes]).toEqual([
      ["1 skipped", "2 aborted"],
      [["ack"], ["nak"]],
    ]);
  });
});

describe("switchMap", () => {
  test("aborts the call that it leaves, ignores its rejection, and counts its item as skipped", async () => {
    const [source, { dropped, onDrop }] = [TrackedSource.from([1, 2]), drops()];
    const signals: AbortSignal[] = [];
    const search = (n: number, { signal }: CallContext) =>
      new Promise<number[]>((resolve, reject) => {
        signals.push(signal);
        signal.onabort = () => reject(signal.reason);
        if (n === 2) resolve([n]);
      });
    expect(await Stream.from(source).switchMap(search, { onDrop }).toArray()).toEqual([2]);
    expect(signals.map(({ aborted }) => aborted)).toEqual([true, false]);
    expect([dropped, source.outcomes]).toEqual([["1 skipped"], [["ack"], ["ack"]]]);
  });

  test("gives no warning for an inner stream that its signal has stopped", async () => {
    const [warnings, items] = [recordWarnings(), new Channel<number>()];
    const running = Stream.from(items)
      .switchMap((n, { signal }) => Stream.from(n === 1 ? new Channel<number>() : [n], { signal }))
      .toArray();
    for (const n of [1, 2]) {
      await items.send(n);
      await settle();
    }
    items.close();
    expect(await running).toEqual([2]);
    await settle();
    expect(warnings).toEqual([]);
  });

  test("lets go of each inner source as it leaves it, even one that comes too late", async () => {
    const [items, pipe, late] = [new Channel<() => never>(), open(), new Readable({ read() {} })];
    const clock = new VirtualClock();
    const running = Stream.from(items)
      .switchMap((make) => make())
      .toArray();
    for (const make of [() => pipe, () => clock.sleep(5).then(() => late), () => [1]]) {
      await items.send(make as () => never);
      await settle();
    }
    await clock.advance(5);
    expect([pipe.outChan.closed, late.destroyed]).toEqual([true, true]);
    items.close();
    expect(await running).toEqual([1]);
  });

  test("a pipe that it has left still hears of the items that are in use", async () => {
    const [items, inner] = [new Channel<AsyncIterable<number> | number[]>(), open(1)];
    const running = Stream.from(items)
      .switchMap((parts) => parts)
      .batch()
      .toArray();
    for (const parts of [inner, [2]]) await items.send(parts).then(settle);
    expect(inner.outcomes).toEqual([[]]);
    items.close();
    expect([await running, inner.outcomes, inner.outChan.closed]).toEqual([[[1, 2]], [["ack"]], true]);
  });

  test("loses no value that it took from a channel just before it switched", async () => {
    const [items, inner] = [new Channel<AsyncIterable<number> | number[]>(), new Channel<number>()];
    const running = Stream.from(items)
      .switchMap((parts) => parts)
      .toArray();
    await items.send(inner).then(settle);
    expect([inner.trySend(1), items.trySend([2]), inner.trySend(3)]).toEqual([true, true, false]);
    items.close();
    expect(await running).toEqual([1, 2]);
  });

  test("leaves an endless iterable, though its reader is slow", async () => {
    const [items, { numbers, seen }] = [new Channel<Iterable<number>>(1), endless()];
    items.trySend(numbers);
    for await (const n of Stream.from(items).switchMap((parts) => parts)) {
      if (n === 3) void items.send([-1]).then(() => items.close());
      await settle();
    }
    expect([seen.closed, seen.made < 10]).toEqual([true, true]);
  });
});

test.each(["mergeMap", "switchMap"] as const)(
  "%s leaves no rejection unhandled in an array that it has not read to its end",
  async (name) => {
    const unhandled = vi.fn<() => void>();
    process.on("unhandledRejection", unhandled);
    const call = (signal: AbortSignal) =>
      new Promise<number>((_, reject) => signal.addEventListener("abort", () => reject(boom)));
    const stream = Stream.from([1, 2], { onDrop() {} });
    await stream[name]((n, { signal }) => [n, call(signal), call(signal)]).first();
    await settle();
    process.off("unhandledRejection", unhandled);
    expect(unhandled).not.toHaveBeenCalled();
  },
);

describe("mergeMap", () => {
  test("an inner source's failure aborts the others, and all their items are delivered again", async () => {
    const [source, other] = [open(1, 2), open()];
    let signal: AbortSignal | undefined;
    const stream = Stream.from(source).mergeMap((n, context) => {
      signal ??= context.signal;
      return n === 1 ? other : TrackedSource.from([], { failure: boom });
    });
    await expect(stream.toArray()).rejects.toBe(boom);
    expect([signal?.reason, other.outChan.closed, source.outcomes]).toEqual([boom, true, [["nak"], ["nak"]]]);
  });

  test('with onError "drop", only the item whose source failed is rejected', async () => {
    const source = TrackedSource.from([1, 2, 3]);
    const stream = Stream.from(source).mergeMap((n) => Stream.from([n]).map(failAt(2)), {
      onError: "drop",
      onDrop() {},
    });
    expect(await stream.toArray()).toEqual([1, 3]);
    expect(source.outcomes).toEqual([["ack"], ["reject"], ["ack"]]);
  });

  test("endless inner sources take turns, and are closed at an early end", async () => {
    const inners = [endless(), endless()];
    await Stream.from(inners)
      .mergeMap(({ numbers }) => numbers)
      // On a busy machine, the first can run for a time slice before the second is opened.
      .filter(() => inners.every(({ seen }) => seen.made > 0))
      .first(100);
    for (const { seen } of inners) expect([seen.closed, seen.made > 20]).toEqual([true, true]);
  });

  test("close() lets inner sources finish, and gives up on them at its deadline", async () => {
    const [clock, source, inner] = [new VirtualClock(), open(1, 2), open()];
    const stream = Stream.from(source, { clock, onDrop() {} }).mergeMap((n) =>
      n === 1 ? clock.sleep(50).then(() => [n]) : inner,
    );
    const running = stream.toArray().catch((error: unknown) => error);
    await settle();
    const [report] = await Promise.all([stream.close({ timeout: 100 }), clock.advance(100)]);
    expect(String(await running)).toContain("deadline");
    expect([report.undelivered, source.outcomes, inner.outChan.closed]).toEqual([
      1,
      [["ack"], ["nak"]],
      true,
    ]);
  });

  test("a result that is no source is the item's error", async () => {
    const stream = Stream.from([1]).mergeMap(async () => "text" as never);
    await expect(stream.toArray()).rejects.toThrow("The result of Stream.mergeMap's fn must be");
  });
});

describe("catch", () => {
  test("the item that failed is delivered again, and the report covers both sides", async () => {
    const source = open(1, 2, 3);
    const handler = vi.fn<(error: unknown) => number[]>(() => [9]);
    const { stages } = await Stream.from(source).map(failAt(2)).catch(handler).drain();
    expect([handler.mock.calls[0]?.[0], source.outcomes]).toEqual([boom, [["ack"], ["nak"]]]);
    expect(stages.find(({ name }) => name === "Stream(map)")?.droppedBy).toEqual({ error: 1 });
    expect(stages.at(-1)?.processed).toBe(2);
  });

  test("what the failure cost before it is not lost in silence", async () => {
    const messages = recordWarnings();
    const slowly = async (n: number) => failAt(1)(await settle().then(() => n));
    await Stream.from([1, 2, 3])
      .buffer(2)
      .map(slowly)
      .catch(() => [])
      .drain();
    await settle();
    expect(messages).toEqual([expect.stringContaining("Stream(buffer) dropped an item (aborted)")]);
  });

  test("it catches neither a later failure nor an abort, and both stop its source", async () => {
    const handler = vi.fn<() => never[]>(() => []);
    const [first, second] = [open(1), open()];
    await expect(Stream.from(first).catch(handler).map(failAt(1)).drain()).rejects.toBe(boom);
    await expect(
      Stream.from(second)
        .catch(handler)
        .drain({ signal: AbortSignal.abort(boom) }),
    ).rejects.toBe(boom);
    expect([handler.mock.calls, first.outcomes, second.outChan.closed]).toEqual([[], [["nak"]], true]);
  });

  test("a handler that throws, or gives no source, fails the stream", async () => {
    const failing = () => Stream.from([1]).map(failAt(1));
    const other = new Error("other");
    await expect(
      failing()
        .catch(() => Promise.reject(other))
        .drain(),
    ).rejects.toBe(other);
    for (const result of [undefined, "text"])
      await expect(
        failing()
          .catch(() => result as never)
          .drain(),
      ).rejects.toThrow("The result of Stream.catch's handler");
  });

  test("the handler's source is held back by a slow reader", async () => {
    const { numbers, seen } = endless();
    const reader = Stream.from([1])
      .map(failAt(1))
      .catch(() => numbers)
      [Symbol.asyncIterator]();
    await reader.next().then(settle);
    expect(seen.made).toBeLessThan(3);
    await reader.return?.();
    expect(seen.closed).toBe(true);
  });

  test("an abort reaches a slow handler, and the source that it gives too late is closed", async () => {
    const late = open();
    const stream = Stream.from([1])
      .map(failAt(1))
      .catch(
        (_, { signal }) => new Promise<typeof late>((resolve) => (signal.onabort = () => resolve(late))),
      );
    const running = stream.drain().catch((error: unknown) => error);
    await settle();
    await stream.abort(boom);
    expect(await running).toBe(boom);
    await late.done;
  });

  test.each(["abort", "early end"])(
    "the handler's signal aborts at an %s while its source is read",
    async (how) => {
      const [warnings, fallback, signals] = [recordWarnings(), new Channel<number>(), [] as AbortSignal[]];
      const stream = Stream.from([1])
        .map(failAt(1))
        .catch((_, { signal }) => {
          signals.push(signal);
          return Stream.from(fallback, { signal });
        });
      const running = stream.first().catch((error: unknown) => error);
      await settle();
      await (how === "abort" ? stream.abort(boom) : fallback.send(2));
      expect(await running).toBe(how === "abort" ? boom : 2);
      await settle();
      expect([signals.map(({ aborted }) => aborted), warnings]).toEqual([[true], []]);
    },
  );

  test("a stream that the handler gives too late, with its signal, gives no warning", async () => {
    const [warnings, clock] = [recordWarnings(), new VirtualClock()];
    const stream = Stream.from([1])
      .map(failAt(1))
      .catch((_, { signal }) => clock.sleep(5).then(() => Stream.from([2], { signal })));
    const running = stream.drain().catch(() => {});
    await settle();
    await Promise.all([stream.abort(boom), running]);
    await clock.advance(5);
    await settle();
    expect(warnings).toEqual([]);
  });

  test("a failure while the stream is closing is passed on", async () => {
    const clock = new VirtualClock();
    const stream = Stream.from([1])
      .map(() => clock.sleep(5).then(() => Promise.reject(boom)))
      .catch(() => [2]);
    const running = stream.toArray().catch((error: unknown) => error);
    await settle();
    await Promise.all([expect(stream.close()).rejects.toBe(boom), clock.advance(5)]);
    expect(await running).toBe(boom);
  });

  test("a clean-up that fails after the last item fails the stream", async () => {
    const stream = Stream.from([1]).mapWith(Object, (n) => n, { dispose: () => Promise.reject(boom) });
    await expect(stream.catch(() => []).drain()).rejects.toBe(boom);
  });
});

test("later sources and handlers run in the context in which the stream was consumed", async () => {
  const storage = new AsyncLocalStorage<string>();
  const channel = new Channel<number>();
  const here = function* () {
    yield storage.getStore();
  };
  const stream = Stream.concat(
    Stream.from(channel, { onDrop() {} })
      .mergeMap(here)
      .map(() => Promise.reject(boom))
      .catch(here),
    here(),
  );
  const running = storage.run("the consumer's", () => stream.toArray());
  await storage.run("the sender's", () => channel.send(1));
  expect(await running).toEqual(["the consumer's", "the consumer's"]);
  storage.disable();
});

test("in any chain, however it ends, each source hears once of each item, and an ack is earned", async () => {
  type Make = (...items: number[]) => TrackedSource<number>;
  // Each value is the list of the items that it came of.
  type Step = (stream: Stream<number[]>, make: Make, fresh: () => number) => Stream<number[]>;
  const lists = (source: TrackedSource<number>) => Stream.from(source, { onDrop() {} }).map((n) => [n]);
  const steps: Record<string, Step> = {
    debounce: (s) => s.debounce(3),
    sample: (s) => s.sample(3),
    idleTimeout: (s) => s.idleTimeout(8),
    mergeMap: (s, make, fresh) =>
      s.mergeMap((list) => lists(make(fresh(), fresh())).map((own) => [...list, ...own]), { concurrency: 2 }),
    switchMap: (s, make, fresh) =>
      s.switchMap(async (list) => lists(make(fresh(), fresh())).map((own) => [...list, ...own])),
    catch: (s, make, fresh) => s.catch(() => lists(make(fresh()))),
    concat: (s, make, fresh) => Stream.concat(s, lists(make(fresh(), fresh()))),
    zip: (s, make, fresh) => Stream.zip(s, lists(make(fresh(), fresh()))).map((pair) => pair.flat()),
    combineLatest: (s, make, fresh) =>
      Stream.combineLatest(lists(make(fresh(), fresh())), s).map((pair) => pair.flat()),
    batch: (s) => s.batch(2).map((batch) => batch.flat()),
    take: (s) => s.take(2),
    fail: (s) => s.tap((list) => failAt(2)(list[0]!)),
  };
  const scenario = fc.record({
    names: fc.array(fc.constantFrom(...Object.keys(steps)), { minLength: 1, maxLength: 4 }),
    endings: fc.array(fc.constantFrom("end", "end", "end", "open", "fail"), { minLength: 3, maxLength: 3 }),
    pace: fc.nat(4),
    stopAt: fc.nat(20),
    stop: fc.constantFrom("close", "abort"),
  });
  const property = fc.asyncProperty(scenario, async ({ names, endings, pace, stopAt, stop }) => {
    const clock = new VirtualClock();
    const sources: [TrackedSource<number>, number[]][] = [];
    const earned = new Set<number>();
    const earn = (value: unknown) => [value].flat(2).forEach((n) => earned.add(n as number));
    const options = {
      clock,
      onDrop: (value: unknown, reason: string) => reason === "skipped" && earn(value),
    };
    const make: Make = (...items) => {
      const ending = endings[sources.length % 3];
      const start = clock.sleep(sources.length % 4);
      const source = TrackedSource.from(items, {
        ...options,
        start,
        end: ending === "end",
        failure: ending === "fail" ? boom : undefined,
      });
      source.done.catch(() => {});
      sources.push([source, items]);
      return source;
    };
    let last = 3;
    const stream = names.reduce(
      (s, name) => steps[name]!(s.with(options), make, () => ++last),
      lists(make(1, 2, 3)),
    );
    const whole = stream.with(options);
    let ended = false;
    void whole
      .forEach((list) => clock.sleep(pace).then(() => earn(list)))
      .catch(() => {})
      .finally(() => (ended = true));
    await clock.advance(stopAt);
    (stop === "close" ? whole.close({ timeout: 50 }) : whole.abort()).catch(() => {});
    await clock.advance(55);

    expect({ ended, timers: clock.timers }).toEqual({ ended: true, timers: [] });
    for (const [source, items] of sources) {
      expect(source.stats().waitingOn).toBe("nothing");
      expect(source.outcomes.filter((heard) => heard.length !== 1)).toEqual([]);
      const acked = items.filter((_, index) => source.outcomes[index]?.[0] === "ack");
      // An item that led to a pipe is done with when that has ended, though all its values were skipped or none came.
      if (!names.some((name) => name.endsWith("Map")))
        expect(acked.filter((n) => !earned.has(n))).toEqual([]);
    }
  });
  await fc.assert(property, { seed: 13, numRuns: runs(300) });
});
