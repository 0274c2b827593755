import { Channel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { collect, conformance, run, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { expect, test, vi } from "vitest";
import { OnlyOncePipe } from "../src/index.js";

test.each(
  conformance({
    create: (prev: Pipeline<{ id: number }>, options) =>
      OnlyOncePipe.newWithPipeline(prev, 1000, { ...options, key: ({ id }) => id }),
    item: (id) => ({ id }),
    badItem: { id: undefined as never },
    badArguments: {
      forgetTime: (prev) => OnlyOncePipe.newWithPipeline(prev, 0, { key: () => 1 }),
      maxKeys: (prev) => OnlyOncePipe.newWithPipeline(prev, 1, { key: () => 1, maxKeys: 0 }),
    },
  }),
)("$name", ({ run }) => run());

function passes(pipe: OnlyOncePipe<string>, key: string) {
  pipe.inChan.trySend(key);
  return pipe.outChan.tryReceive() !== undefined;
}

test.each([
  [
    [0, 2000, 5000],
    [true, false, true],
  ],
  [
    [0, 3999, 4000, 7999],
    [true, false, true, false],
  ],
])("with 4 s to forget, one key at %j passes as %j", async (times, expected) => {
  const clock = new VirtualClock();
  const once = OnlyOncePipe.new<string>(4000, { clock });
  const passed: boolean[] = [];
  for (const time of times) {
    await clock.advance(time - clock.now());
    passed.push(passes(once, "a"));
  }
  expect(passed).toEqual(expected);
});

test("the default clock follows fake timers", () => {
  vi.useFakeTimers();
  const once = OnlyOncePipe.new<string>(1000);
  const passed = [0, 999, 1].map((ms) => (vi.advanceTimersByTime(ms), passes(once, "a")));
  vi.useRealTimers();
  expect(passed).toEqual([true, false, true]);
});

test("past maxKeys the oldest key is forgotten, and that is counted", async () => {
  const once = OnlyOncePipe.new<string>(Infinity, { maxKeys: 2 });
  expect(await run(once, ["a", "b", "c", "b", "a"])).toEqual(["a", "b", "c", "a"]);
  expect(once.stats()).toMatchObject({ keys: 2, evicted: 2 });
});

test("one background timer frees the keys of an idle pipe", async () => {
  const clock = new VirtualClock();
  const once = OnlyOncePipe.new<string>(5000, { clock });
  for (const key of "abc") passes(once, key);
  expect(clock.timers).toEqual([{ due: 5000, background: true }]);
  await clock.advance(5000);
  expect([once.stats().keys, clock.timers]).toEqual([0, []]);
});

test.each(["ack", "nak", "reject"] as const)(
  "a duplicate of an unsettled item shares its %s",
  async (outcome) => {
    const source = TrackedSource.from(["a", "a"], { end: false });
    const once = OnlyOncePipe.newWithPipeline(source, 1000, { clock: new VirtualClock() });
    const { value: delivery } = await once.deliveries().next();
    await settle();
    expect(source.outcomes).toEqual([[], []]);
    delivery[outcome](new Error("bad"));
    expect(source.outcomes).toEqual([[outcome], [outcome]]);
    expect(passes(once, "a")).toBe(outcome === "nak");
  },
);

test("values that only look alike are different keys", async () => {
  const items = [1, "1", 1n, true, null, undefined];
  const source = TrackedSource.from([...items, ...items]) as Pipeline<string>;
  expect(await collect(OnlyOncePipe.newWithPipeline(source, 60_000))).toEqual(items);
});

test("newWithChannel reads the caller's channel, and leaves it open", async () => {
  const channel = new Channel<string>(Infinity);
  for (const item of ["a", "a", "b"]) channel.trySend(item);
  const pipe = OnlyOncePipe.newWithChannel(channel, 60_000, { name: "mine" });
  expect(await collect(pipe, 2)).toEqual(["a", "b"]);
  await pipe.close();
  expect([pipe.stats().name, channel.closed]).toEqual(["mine", false]);
});

test("a nak that comes after its key has expired and been seen anew does not forget the key", async () => {
  const clock = new VirtualClock();
  const once = OnlyOncePipe.newWithPipeline(TrackedSource.from(["a"], { end: false }), 1000, { clock });
  const { value: delivery } = await once.deliveries().next();
  await clock.advance(1000);
  expect(passes(once, "a")).toBe(true);
  delivery.nak();
  expect(passes(once, "a")).toBe(false);
});
