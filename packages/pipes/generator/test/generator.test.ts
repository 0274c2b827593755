import { Channel } from "@gopipes/channel";
import { collect, conformance, settle, VirtualClock } from "@gopipes/testing";
import { describe, expect, test, vi } from "vitest";
import { GeneratorPipe } from "../src/index.js";

describe.each([
  ["an array", (items: number[]) => items],
  [
    "an async generator",
    async function* (items: number[]) {
      yield* items;
    },
  ],
])("from %s", (_, iterable) => {
  test.each(
    conformance({
      createSource: (items: number[], options) => GeneratorPipe.from<number>(iterable(items), options),
      item: (index) => index,
      badArguments: {
        iterable: () => GeneratorPipe.from(5 as never),
        fn: () => GeneratorPipe.new([] as never),
        ms: () => GeneratorPipe.tick(0),
      },
    }),
  )("$name", ({ run }) => run());
});

test.each(["sync", "async"])(
  "a %s function is called once for each receiver, and not before",
  async (kind) => {
    let calls = 0;
    const generator = GeneratorPipe.new(() => (kind === "sync" ? ++calls : Promise.resolve(++calls)));
    await settle();
    expect(calls).toBe(0);
    expect(await collect(generator, 3)).toEqual([1, 2, 3]);
    await settle();
    expect([calls, (await generator.close()).unread]).toEqual([3, 0]);
  },
);

test("a throw fails the pipe, behind the items before it", async () => {
  function* items() {
    yield 1;
    throw new Error("broken");
  }
  const generator = GeneratorPipe.from(items());
  expect(await generator.outChan.receive()).toBe(1);
  await expect(generator.outChan.receive()).rejects.toThrow("broken");
  await expect(generator.done).rejects.toThrow("broken");
});

test.each(["close", "abort"] as const)("%s() lets the iterator clean up before done", async (end) => {
  const cleanUp = vi.fn();
  async function* items() {
    try {
      for (;;) yield 1;
    } finally {
      await settle().then(cleanUp);
    }
  }
  const generator = GeneratorPipe.from(items());
  await generator.outChan.receive();
  await generator[end]();
  expect(cleanUp).toHaveBeenCalledOnce();
});

test("close() waits for an item that is being made", async () => {
  const clock = new VirtualClock();
  const generator = GeneratorPipe.new(() => clock.sleep(100).then(() => "made"), { clock });
  const output = collect(generator);
  await settle();
  void generator.close();
  await clock.advance(100);
  expect(await output).toEqual(["made"]);
});

test("close() does not wait for an idle supply, and reports an item that comes too late", async () => {
  const onDrop = vi.fn();
  const late = new Channel<string>();
  const generator = GeneratorPipe.new(() => late.receive(), { onDrop });
  const output = collect(generator);
  await generator.close({ timeout: Infinity });
  await late.send("late");
  await settle();
  expect(await output).toEqual([]);
  expect(onDrop).toHaveBeenCalledExactlyOnceWith("late", "aborted", expect.any(Error));
});

test("tick keeps its beat, and gives a slow receiver one tick for all it missed", async () => {
  const clock = new VirtualClock({ wallTime: 5000 });
  const ticker = GeneratorPipe.tick(100, { clock });
  const first = collect(ticker, 2);
  await clock.advance(550);
  const second = collect(ticker, 2);
  await clock.advance(50);
  expect([await first, await second, clock.timers]).toEqual([[5100, 5200], [5550, 5600], []]);
});
