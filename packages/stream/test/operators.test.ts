import { Channel } from "@gopipes/channel";
import { ConverterPipe } from "@gopipes/converter";
import { sendAndConfirm, SKIP } from "@gopipes/core";
import { RateLimiterPipe } from "@gopipes/rate-limiter";
import { runs } from "@gopipes/test-support/runs";
import { recordWarnings } from "@gopipes/test-support/warnings";
import { collect, settle, VirtualClock } from "@gopipes/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Stream } from "../src/index.js";
import { after, anySource, boom, failAt, SEEDED, smallNumbers, SOURCES } from "./kinds.js";

type Late = <T>(n: number, value: T) => T | Promise<T>;
/** An operator on a stream, and the same on an array. `k` is its argument. */
type Pair = [
  (s: Stream<number>, k: number, late: Late) => Stream<number>,
  (a: number[], k: number) => number[],
];

const upTo = (a: number[], test: (n: number) => boolean) => (a.some(test) ? a.findIndex(test) : a.length);
const chunks = (a: number[], size: number) => a.flatMap((_, i) => (i % size ? [] : [a.slice(i, i + size)]));
const digest = (a: readonly number[]) => a.reduce((sum, n) => (sum * 7 + n) % 101, a.length);
const copies = (n: number) => Array.from({ length: Math.abs(n) % 3 }, (_, i) => n + i);

const OPERATORS: Record<string, Pair> = {
  map: [(s, k, late) => s.map((n) => late(n, n + k)), (a, k) => a.map((n) => n + k)],
  "map with SKIP": [
    (s, k, late) => s.map((n) => late(n, n > k ? SKIP : n)),
    (a, k) => a.filter((n) => n <= k),
  ],
  "map, concurrently": [
    (s, k, late) => s.map((n) => late(n, n * 2), { concurrency: k + 1 }),
    (a) => a.map((n) => n * 2),
  ],
  mapWith: [
    (s, k, late) =>
      s.mapWith(
        () => late(k, k),
        (n, state) => late(n, n + state),
        { concurrency: k + 1 },
      ),
    (a, k) => a.map((n) => n + k),
  ],
  filter: [(s, k, late) => s.filter((n) => late(n, n < k)), (a, k) => a.filter((n) => n < k)],
  "filter by truthiness": [(s, _, late) => s.filter((n) => late(n, n % 2)), (a) => a.filter((n) => n % 2)],
  "filter, concurrently": [
    (s, k, late) => s.filter((n) => late(n, n < k), { concurrency: 3 }),
    (a, k) => a.filter((n) => n < k),
  ],
  tap: [(s, _, late) => s.tap((n) => late(n, SKIP)), (a) => a],
  flatMap: [(s, _, late) => s.flatMap((n) => late(n, copies(n))), (a) => a.flatMap(copies)],
  "flatMap to streams, concurrently": [
    (s, k) => s.flatMap((n) => Stream.from(copies(n)), { concurrency: k + 1 }),
    (a) => a.flatMap(copies),
  ],
  flat: [(s) => s.map(copies).flat(), (a) => a.map(copies).flat()],
  take: [(s, k) => s.take(k), (a, k) => a.slice(0, k)],
  takeWhile: [
    (s, k, late) => s.takeWhile((n) => late(n, n < k)),
    (a, k) =>
      a.slice(
        0,
        upTo(a, (n) => n >= k),
      ),
  ],
  takeUntil: [
    (s, k, late) => s.takeUntil((n) => late(n, n > k)),
    (a, k) =>
      a.slice(
        0,
        upTo(a, (n) => n > k),
      ),
  ],
  drop: [(s, k) => s.drop(k), (a, k) => a.slice(k)],
  dropWhile: [(s, k, late) => s.dropWhile((n) => late(n, n < k)), (a, k) => a.slice(upTo(a, (n) => n >= k))],
  dropUntil: [(s, k, late) => s.dropUntil((n) => late(n, n > k)), (a, k) => a.slice(upTo(a, (n) => n > k))],
  distinct: [(s) => s.distinct(), (a) => a.filter((n, i) => a.indexOf(n) === i)],
  "distinct by a key": [
    (s) => s.distinct((n) => Math.abs(n)),
    (a) => a.filter((n, i) => a.map(Math.abs).indexOf(Math.abs(n)) === i),
  ],
  intersperse: [(s, k) => s.intersperse(k), (a, k) => a.flatMap((n) => [k, n]).slice(1)],
  scan: [
    (s, k, late) => s.scan((sum, n) => late(n, sum + n), k),
    (a, k) => a.map((_, i) => a.slice(0, i + 1).reduce((sum, n) => sum + n, k)),
  ],
  buffer: [(s, k) => s.buffer(k + 1), (a) => a],
  batch: [(s, k) => s.batch(k + 1).map(digest), (a, k) => chunks(a, k + 1).map(digest)],
  "batch of all": [(s) => s.batch().map(digest), (a) => chunks(a, 1000).map(digest)],
  sortEach: [
    (s, k) =>
      s
        .batch(k + 1)
        .sortEach()
        .flat(),
    (a, k) => chunks(a, k + 1).flatMap((chunk) => chunk.sort((x, y) => x - y)),
  ],
  sumEach: [
    (s, k) => s.batch(k + 1).sumEach(),
    (a, k) => chunks(a, k + 1).map((chunk) => chunk.reduce((x, y) => x + y, 0)),
  ],
  groupEach: [
    (s, k) =>
      s
        .batch(k + 1)
        .groupEach((n) => n > 2)
        .map((groups) => digest(groups.get(true) ?? [])),
    (a, k) => chunks(a, k + 1).map((chunk) => digest(chunk.filter((n) => n > 2))),
  ],
  window: [
    (s, k) => s.window(k, 2).map((w) => digest([w.index, digest(w.before), w.item, digest(w.after)])),
    (a, k) =>
      a.map((n, i) => digest([i, digest(a.slice(Math.max(0, i - k), i)), n, digest(a.slice(i + 1, i + 3))])),
  ],
  through: [
    (s, k) => s.through((prev) => ConverterPipe.newWithPipeline(prev, (n) => n - k)),
    (a, k) => a.map((n) => n - k),
  ],
  "through an async factory": [
    (s, k) =>
      s.through(async (prev) =>
        after(
          k,
          ConverterPipe.newWithPipeline(prev, (n) => n - k),
        ),
      ),
    (a, k) => a.map((n) => n - k),
  ],
};

const stepOf = (name: fc.Arbitrary<string>) => fc.record({ name, k: fc.nat(6), async: fc.boolean() });

function agrees(steps: fc.Arbitrary<{ name: string; k: number; async: boolean }[]>, numRuns: number) {
  // An early end warns of what was read ahead from a channel.
  recordWarnings();
  const property = fc.asyncProperty(
    smallNumbers,
    anySource,
    steps,
    fc.boolean(),
    async (items, kind, chain, loop) => {
      let stream = Stream.from(SOURCES[kind]!(items));
      let expected = items;
      for (const { name, k, async } of chain) {
        stream = OPERATORS[name]![0](stream, k, (n, value) => after(async ? Math.abs(n) % 4 : 0, value));
        expected = OPERATORS[name]![1](expected, k);
      }
      expect(await (loop ? collect(stream.pipelineChan) : stream.toArray())).toEqual(expected);
      for (const { received, processed, dropped } of (await stream.close()).stages)
        expect(received).toBe(processed + dropped);
    },
  );
  return fc.assert(property, { ...SEEDED, numRuns });
}

describe("as on an array, from any source", () => {
  test.each(Object.keys(OPERATORS))("%s", (name) => agrees(fc.tuple(stepOf(fc.constant(name))), runs(60)));

  test("any chain of operators", () =>
    agrees(fc.array(stepOf(fc.constantFrom(...Object.keys(OPERATORS))), { maxLength: 8 }), runs(1000)));
});

test("neighbouring operators run as one stage", async () => {
  const { stages } = await Stream.from([1, 2, 3, 4])
    .map((n) => n + 1)
    .filter((n) => n > 2)
    .drop(1)
    .drain();
  expect(stages).toMatchObject([
    { name: "Stream(map, filter, drop)", received: 4, processed: 2, droppedBy: { filtered: 2 } },
  ]);
});

test("a chain of any length fits the stack", async () => {
  let stream = Stream.from([0, 1]);
  for (let i = 0; i < 20_000; i++) stream = stream.map((n) => n + 1);
  expect(await stream.toArray()).toEqual([20_000, 20_001]);
});

test("undefined, null and false are items like any other", async () => {
  const items = [undefined, null, false, 0, ""];
  expect(
    await Stream.from(items)
      .map((item) => item)
      .distinct()
      .buffer(1)
      .toArray(),
  ).toEqual(items);
});

test.each([
  [true, [30, 10, 20, 5]],
  [false, [10, 20, 30, 5]],
])("concurrency bounds the calls, with ordered: %s", async (ordered, expected) => {
  const clock = new VirtualClock();
  let [running, most] = [0, 0];
  const wait = async (ms: number) => {
    most = Math.max(most, ++running);
    await clock.sleep(ms === 20 ? 15 : ms === 5 ? 10 : ms);
    running--;
    return ms;
  };
  const result = Stream.from([30, 10, 20, 5]).map(wait, { concurrency: 2, ordered }).toArray();
  await clock.advance(100);
  expect([await result, most]).toEqual([expected, 2]);
});

test("a batch leaves by time, or at a trigger", async () => {
  const clock = new VirtualClock();
  const [input, flush] = [new Channel<number>(), new Channel<void>()];
  const batches = Stream.from(input, { clock }).batch(3, { maxWait: 100, until: flush }).toArray();
  for (const n of [1, 2, 3, 4]) await input.send(n);
  await clock.advance(100);
  await input.send(5);
  await settle();
  await flush.send();
  await input.send(6);
  input.close();
  expect(await batches).toEqual([[1, 2, 3], [4], [5], [6]]);
});

test("through passes the stream's clock to a pipe", async () => {
  const clock = new VirtualClock();
  const times = Stream.from([1, 2, 3], { clock })
    .through((prev, options) => RateLimiterPipe.newWithPipeline(prev, 10, 1, options))
    .map(() => clock.now())
    .toArray();
  await clock.advance(1000);
  expect(await times).toEqual([0, 100, 200]);
});

describe("workers with state", () => {
  function workers() {
    const log = { made: 0, disposed: [] as number[] };
    const setup = () => {
      const id = log.made++;
      return { busy: false, [Symbol.dispose]: () => void log.disposed.push(id) };
    };
    const work = (fn: (n: number) => number) => async (n: number, state: { busy: boolean }) => {
      expect(state.busy).toBe(false);
      state.busy = true;
      await after(20, n);
      state.busy = false;
      return fn(n);
    };
    return { log, setup, work };
  }

  test.each([
    ["at the end", (s: Stream<number>) => s.count(), -1, 50],
    ["at an early end", (s: Stream<number>) => s.take(9).count(), -1, 9],
    ["at a failure", (s: Stream<number>) => s.count().catch((error) => error), 9, boom],
  ])("each has its own, which is disposed of once %s", async (_, finish, bad, expected) => {
    const { log, setup, work } = workers();
    const stream = Stream.from(Array(50).keys()).mapWith(setup, work(failAt(bad)), { concurrency: 3 });
    expect(await finish(stream)).toBe(expected);
    expect([log.made, log.disposed.sort((a, b) => a - b)]).toEqual([3, [0, 1, 2]]);
  });

  test("a failure to set up, or to dispose, fails even a stream that drops errors", async () => {
    const lenient = () => Stream.from([1], { onError: "drop", onDrop() {} });
    const fail = () => Promise.reject(boom);
    await expect(
      lenient()
        .mapWith(fail, (n) => n)
        .drain(),
    ).rejects.toBe(boom);
    await expect(
      lenient()
        .mapWith(
          () => 0,
          (n) => n,
          { dispose: fail },
        )
        .drain(),
    ).rejects.toBe(boom);
  });
});

test.each<[string, (s: Stream<number>) => unknown]>([
  ["Stream.map fn", (s) => s.map(5 as never)],
  ["Stream.map concurrency", (s) => s.map(String, { concurrency: 0 })],
  ["Stream.map options", (s) => s.map(String, 4 as never)],
  ["Stream.map takes no signal", (s) => s.map(String, { signal: AbortSignal.abort() } as never)],
  ["Stream.flatMap ordered", (s) => s.flatMap(copies, { ordered: 1 as never })],
  ["Stream.take count", (s) => s.take(-1)],
  ["Stream.drop count", (s) => s.drop(0.5)],
  ["Stream.buffer size", (s) => s.buffer(0)],
  ["Stream.batch size", (s) => s.batch(0)],
  ["Stream.batch maxWait", (s) => s.batch(1, { maxWait: -1 })],
  ["Stream.window after", (s) => s.window(1, -1)],
  ["Stream.distinct selector", (s) => s.distinct({} as never)],
  ["Stream.mapWith dispose", (s) => s.mapWith(String, String, { dispose: 1 as never })],
  ["A whole Stream has no concurrency", (s) => s.with({ concurrency: 2 } as never)],
  ["Stream onError", (s) => s.with({ onError: "ignore" as never })],
])("a bad argument throws at once, and leaves the stream usable: %s", async (message, misuse) => {
  const stream = Stream.from([1]);
  expect(() => misuse(stream)).toThrow(message);
  expect(await stream.toArray()).toEqual([1]);
});

describe("a selector over Map items", () => {
  const row = (city: string, rain: number) =>
    new Map<string, string | number>(Object.entries({ city, rain, values: rain }));
  const [oslo, lima, again] = [row("Oslo", 5), row("Lima", 0), row("Oslo", 3)];
  const rows = () => Stream.from([[oslo, lima, again]]);

  test("picks the entry", async () => {
    expect([...(await rows().groupEach("city").first())!]).toEqual([
      ["Oslo", [oslo, again]],
      ["Lima", [lima]],
    ]);
    expect(await rows().sortEach("rain").first()).toEqual([lima, again, oslo]);
    expect(await rows().sumEach("rain").first()).toBe(8);
  });

  test("picks an entry that is named as a method is", async () => {
    expect(await rows().sumEach("values").first()).toBe(8);
  });

  test("still picks the size, whatever the entries are", async () => {
    expect(await Stream.from([new Map([["size", 9]]), new Map()]).sum("size")).toBe(1);
  });
});

test("distinctUntilChanged passes a key again after a nak of the item that had it", async () => {
  const source = new Channel<string>();
  const send = () =>
    sendAndConfirm(source, "on").then(
      () => "ack",
      () => "nak",
    );
  const items = Stream.from(source).distinctUntilChanged().deliveries();
  const first = send();
  (await items.next()).value.nak();
  expect(await first).toBe("nak");
  const second = send();
  (await items.next()).value.ack();
  expect(await second).toBe("ack");
  await items.return?.();
});
