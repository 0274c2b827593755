// What the examples of Go's pipelines package do, with the same results. Those on files are in the file package.
import { Channel } from "@gopipes/channel";
import { ContainerPipe } from "@gopipes/container";
import { ConverterPipe, TypeConverterPipe } from "@gopipes/converter";
import type { Pipeline } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import { LogPipe } from "@gopipes/log";
import { NullConsumePipe } from "@gopipes/null-consume";
import { RateLimiterPipe } from "@gopipes/rate-limiter";
import { RetryPipe } from "@gopipes/retry";
import { collect, feed, run, VirtualClock } from "@gopipes/testing";
import { ThrottlePipe } from "@gopipes/throttle";
import { ConnType, type Packetable, UDPPipe } from "@gopipes/udp";
import { describe, expect, test, vi } from "vitest";

const upTo = (count: number) => [...Array(count).keys()];

describe("RateLimiterPipe", () => {
  const potatoes = { data: Buffer.from("potatoes"), size: 8 };

  test("Testsend: an item as large as the burst passes at once", async () => {
    const limiter = RateLimiterPipe.new<typeof potatoes>(4, 8, { cost: "size", clock: new VirtualClock() });
    expect(await run(limiter, [potatoes])).toEqual([potatoes]);
  });

  test("Testsend2: at one token a second, the next passes 8 s later", async () => {
    const clock = new VirtualClock();
    const limiter = RateLimiterPipe.new<typeof potatoes>(1, 8, { cost: "size", clock });
    const output = run(limiter, [potatoes, potatoes]);
    await clock.advance(7999);
    expect(limiter.stats().sent).toBe(1);
    await clock.advance(1);
    expect(await output).toEqual([potatoes, potatoes]);
  });
});

describe("ContainerPipe", () => {
  test.each([
    { name: "Duptest", keys: [1, 1], deleted: [], left: [0] },
    { name: "Testdeloffirst", keys: [1, 2, 3], deleted: [1], left: [1, 2] },
    { name: "Testdelofsecond", keys: [1, 2, 3], deleted: [2], left: [0, 2] },
    { name: "TestdelonNotThere", keys: [1, 2], deleted: [3], left: [0, 1] },
    { name: "Testtwoitemsinorder", keys: [1, 2], deleted: [], left: [0, 1] },
    { name: "InChan", keys: [7], deleted: [], left: [0] },
    { name: "New and Close", keys: [], deleted: [], left: [] },
  ])(
    "$name: of $keys, with $deleted deleted, the items at $left come out",
    async ({ keys, deleted, left }) => {
      const container = ContainerPipe.new<{ key: number; place: number }>();
      await feed(
        container,
        keys.map((key, place) => ({ key, place })),
      );
      await feed({ inChan: container.delChan }, deleted);
      await container.close();
      expect((await collect(container)).map(({ place }) => place)).toEqual(left);
    },
  );

  // Fullnopointers gives 1 in Go, which copies a struct.
  test("Fullpointers and Fullnopointers: an object passes by reference", async () => {
    const node = { key: 1 };
    const [out] = await run(ContainerPipe.new<typeof node>(), [node]);
    node.key = 2;
    expect(out?.key).toBe(2);
  });

  test("ApproxSize: 0, 1, 0, 100", async () => {
    const container = ContainerPipe.new<{ key: number }>();
    const steps = [
      () => feed(container, []),
      () => feed(container, [{ key: 1 }]),
      () => collect(container, 1),
      () =>
        feed(
          container,
          upTo(100).map((key) => ({ key })),
        ),
    ];
    const sizes: number[] = [];
    for (const step of steps) {
      await step();
      sizes.push(container.approxSize);
    }
    expect(sizes).toEqual([0, 1, 0, 100]);
  });
});

test.each([
  ["Fixedoutput", () => "Hello", "Hello"],
  ["Numchar", (n: number) => String(n).padStart(10, "0"), "0000000005"],
  ["New", (n: number) => String(n), "5"],
])("ConverterPipe %s", async (_, convert, text) => {
  const converter = ConverterPipe.new<number, string>(convert);
  await converter.inChan.send(5);
  expect(await converter.outChan.receive()).toBe(text);
});

test("TypeConverterPipe: a value comes out as its interface, and keeps its class", async () => {
  class Two {
    boo = () => 2;
  }
  const [out] = await run(TypeConverterPipe.new<Two, { boo(): number }>(), [new Two()]);
  expect([out?.boo(), out?.constructor]).toEqual([2, Two]);
});

test("GeneratorPipe Increment: 1 to 10", async () => {
  let n = 0;
  await using generator = GeneratorPipe.new(() => ++n);
  expect(await collect(generator, 10)).toEqual(upTo(10).map((i) => i + 1));
});

test("LogPipe: the item is logged and passed on", async () => {
  const info = vi.fn();
  expect(await run(LogPipe.new<number>("example", { logger: { info } }), [5])).toEqual([5]);
  expect(info).toHaveBeenCalledExactlyOnceWith("example: 5");
});

test("NullConsumePipe: five items are taken, and the end is reached", async () => {
  const sink = NullConsumePipe.new<number>();
  await feed(sink, upTo(5));
  expect((await sink.close()).stages[0]?.processed).toBe(5);
});

test("Pipeline: a channel and a close() make one", async () => {
  const close = vi.fn();
  const own: Pipeline<number> = { pipelineChan: new Channel<number>(), close };
  await NullConsumePipe.newWithPipeline(own).close();
  expect(close).toHaveBeenCalledOnce();
});

describe("RetryPipe", () => {
  test("New and Close", async () => {
    expect(await RetryPipe.new<{ key: bigint }>().close()).toMatchObject({ undelivered: 0, unread: 0 });
  });

  test("Inout: with a retry time of 3 s, ten items come out twice in 4 s", async () => {
    const clock = new VirtualClock();
    const retry = RetryPipe.new<{ key: number }>({ retryTime: 3000, clock, onDrop() {} });
    const output = collect(retry);
    await feed(
      retry,
      upTo(10).map((key) => ({ key })),
    );
    await clock.advance(4000);
    await retry.close();
    expect((await output).map(({ key }) => key)).toEqual([...upTo(10), ...upTo(10)]);
  });

  test("Pointercheck: an object that is changed and sent again comes out twice, changed", async () => {
    const clock = new VirtualClock();
    const retry = RetryPipe.new<{ key: number }>({ clock, onDrop() {} });
    const thing = { key: 0 };
    await retry.inChan.send(thing);
    thing.key = 5;
    const output = collect(retry);
    await retry.inChan.send(thing);
    await clock.advance(2000);
    await retry.close();
    expect((await output).map(({ key }) => key)).toEqual([5, 5]);
  });
});

test("ThrottlePipe New: tokens set to 5, raised by 2, set to 2 and set to 3 let ten items through", async () => {
  const clock = new VirtualClock();
  const read: number[] = [];
  const throttle = ThrottlePipe.new<number>({ clock });
  const refuse = (n: number) => Promise.reject(new Error(`item ${read.push(n)} is refused`));
  await using _sink = NullConsumePipe.newWithPipeline(
    ConverterPipe.newWithPipeline(throttle, refuse, { onDrop() {} }),
  );
  void feed(throttle, upTo(10));

  const counts: number[] = [];
  for (const [channel, tokens] of [
    [throttle.setTok, 5],
    [throttle.addTok, 2],
    [throttle.setTok, 2],
    [throttle.setTok, 3],
  ] as const) {
    await channel.send(tokens);
    await clock.advance(1000);
    counts.push(read.length);
  }
  expect([counts, read]).toEqual([[5, 7, 9, 10], upTo(10)]);
});

test.each([
  ["New", () => UDPPipe.new(0)],
  ["NewWithParams", () => UDPPipe.newWithParams(new Channel<Packetable>(1), ":0", ConnType.Server, 1)],
])("UDPPipe %s: a packet sent to the pipe's own port comes back from 127.0.0.1", async (_, open) => {
  await using udp = await open();
  const packet = {
    address: { host: "127.0.0.1", port: udp.address.port },
    data: Buffer.from("Hello from Us."),
  };
  await udp.inChan.send(packet);
  expect(await udp.outChan.receive()).toMatchObject(packet);
});
