import type { AttemptContext } from "@gopipes/core";
import { recordWarnings } from "@gopipes/test-support/warnings";
import { TrackedSource, VirtualClock } from "@gopipes/testing";
import { describe, expect, test, vi } from "vitest";
import { type MapOptions, Stream } from "../src/index.js";

type Call = (n: number, context: AttemptContext) => unknown;

describe.each([
  [
    "map",
    (stream: Stream<number>, fn: Call, options?: MapOptions<number>) => stream.map(fn, options).drain(),
  ],
  [
    "tap",
    (stream: Stream<number>, fn: Call, options?: MapOptions<number>) => stream.tap(fn, options).drain(),
  ],
  [
    "forEach",
    (stream: Stream<number>, fn: Call, options?: MapOptions<number>) => stream.forEach(fn, options),
  ],
])("%s", (name, apply) => {
  async function callsOf(
    fn: (clock: VirtualClock, ...call: Parameters<Call>) => unknown,
    options?: MapOptions<number>,
  ) {
    const [clock, calls, source] = [
      new VirtualClock(),
      [] as string[],
      TrackedSource.from([1, 2, 3], { onDrop() {} }),
    ];
    const note: Call = (n, context) => (
      calls.push(`${n}.${context.attempt}@${clock.now()}`),
      fn(clock, n, context)
    );
    const outcome = apply(Stream.from(source, { clock }), note, options).then(() => "done", String);
    await clock.advance(1000);
    return { calls, outcome: await outcome, receipts: source.outcomes.flat() };
  }

  test("retries a call that has timed out, on the stream's clock", async () => {
    const slowAtFirst = (clock: VirtualClock, n: number, { attempt }: AttemptContext) =>
      clock.sleep(n === 2 && attempt === 1 ? 500 : 1);
    expect(await callsOf(slowAtFirst, { timeout: 50, retry: { delay: 10 } })).toEqual({
      calls: ["1.1@0", "2.1@1", "2.2@61", "3.1@62"],
      outcome: "done",
      receipts: ["ack", "ack", "ack"],
    });
  });

  test("fails the stream with the last attempt's error, and its item is delivered again", async () => {
    const { outcome, receipts } = await callsOf((clock) => clock.sleep(500), { timeout: 50, retry: 2 });
    expect([outcome, receipts]).toEqual([
      `TimeoutError: a call in Stream(${name}) took longer than 50 ms`,
      ["nak"],
    ]);
  });

  test("calls one key's items in turn, and the others meanwhile", async () => {
    const { calls } = await callsOf((clock) => clock.sleep(10), { concurrency: 3, key: (n) => n % 2 });
    expect(calls).toEqual(["1.1@0", "2.1@0", "3.1@10"]);
  });

  test("with no options, each call is the first attempt", async () => {
    expect((await callsOf(() => {})).calls).toEqual(["1.1@0", "2.1@0", "3.1@0"]);
  });

  test("refuses a bad policy by name", async () => {
    await expect(async () => apply(Stream.from([1]), String, { retry: 0 })).rejects.toThrow(
      `Stream.${name} retry must be`,
    );
  });
});

const loose = (options: object) => options as never;

test.each<[string, string, (stream: Stream<number>) => Promise<unknown>]>([
  [
    'Stream.map has no option "concurency"',
    "concurrency",
    (s) => s.map(String, loose({ concurency: 8 })).drain(),
  ],
  ['Stream.forEach has no option "retries"', "retry", (s) => s.forEach(String, loose({ retries: 8 }))],
  [
    'Stream.filter has no option "order"',
    "ordered",
    (s) => s.filter(String, loose({ order: false })).drain(),
  ],
  [
    'Stream.flatMap has no option "concurrent"',
    "concurrency",
    (s) => s.flatMap(() => [], loose({ concurrent: 2, concurrency: 2 })).drain(),
  ],
  [
    'Stream.mapWith has no option "disposer"',
    "dispose",
    (s) => s.mapWith(String, String, loose({ disposer: String })).drain(),
  ],
  [
    'Stream.mergeMap has no option "concurrent"',
    "concurrency",
    (s) => s.mergeMap(() => [], loose({ concurrent: 2 })).drain(),
  ],
  ['BatchPipe has no option "maxWaitMs"', "maxWait", (s) => s.batch(2, loose({ maxWaitMs: 5 })).drain()],
  ['Stream has no option "onErr"', "onError", (s) => s.with(loose({ onErr: "drop" })).drain()],
  ['A Stream terminal has no option "singal"', "signal", (s) => s.toArray(loose({ singal: 1 }))],
])("%s, and says that %s is nearest", async (start, nearest, run) => {
  const warnings = recordWarnings();
  await run(Stream.from([1, 2]));
  expect(warnings).toEqual([
    expect.stringContaining(`${start}, and ignores it. The nearest is "${nearest}".`),
  ]);
});

test("an operator that has no retry says so, and does not retry", async () => {
  const [warnings, check] = [recordWarnings(), vi.fn(() => JSON.parse("{"))];
  await expect(
    Stream.from([1])
      .filter(check, loose({ retry: 3 }))
      .drain(),
  ).rejects.toThrow(SyntaxError);
  expect([check.mock.calls.length, warnings]).toEqual([1, [expect.stringContaining('no option "retry"')]]);
});

test("a promise in flatMap's array that rejects before its turn fails the stream, and not the process", async () => {
  const clock = new VirtualClock();
  const parts = () => [clock.sleep(10), Promise.reject(new Error("early"))];
  const outcome = Stream.from([1]).flatMap(parts).toArray().catch(String);
  await clock.advance(10);
  expect(await outcome).toBe("Error: early");
});
