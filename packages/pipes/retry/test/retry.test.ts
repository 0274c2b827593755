import { Channel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { collect, conformance, feed, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { describe, expect, test, vi } from "vitest";
import { type RetryOptions, RetryPipe } from "../src/index.js";

test.each(
  conformance({
    create: (prev: Pipeline<number>, options) => RetryPipe.newWithPipeline(prev, options),
    item: (index) => index,
    onOutput: (key, retry) => void retry.ackIn.trySend(key),
    holds: 3,
    badItem: {} as never,
    badArguments: {
      retryTime: (prev) => RetryPipe.newWithPipeline(prev, { retryTime: 0 }),
      expireTime: (prev) => RetryPipe.newWithPipeline(prev, { expireTime: -1 }),
      backoff: (prev) => RetryPipe.newWithPipeline(prev, { backoff: 0.5 }),
      maxPending: (prev) => RetryPipe.newWithPipeline(prev, { maxPending: 0 }),
    },
  }),
)("$name", ({ run }) => run());

/** A pipe with a reader, and a log of what was sent or dropped when. */
function watched(options: RetryOptions<string, string> = {}) {
  const clock = new VirtualClock();
  const log: string[] = [];
  const onDrop = (item: string, reason: string) => log.push(`${item} ${reason} ${clock.now()}`);
  const retry = RetryPipe.new<string>({ clock, onDrop, ...options });
  void (async () => {
    for await (const item of retry) log.push(`${item} ${clock.now()}`);
  })();
  return { clock, log, retry };
}

test("by default an item is sent at 0, 13 and 26 s, and expires at 35 s", async () => {
  const { clock, log, retry } = watched();
  await retry.inChan.send("a");
  await clock.advance(60_000);
  expect(log).toEqual(["a 0", "a 13000", "a 26000", "a expired 35000"]);
});

test("an ack stops the resending, and leaves no timer", async () => {
  const { clock, log, retry } = watched({ retryTime: 10 });
  await retry.inChan.send("a");
  await clock.advance(15);
  expect(retry.pending()).toEqual([{ key: "a", thing: "a", created: 0, lastRetry: 10, attempts: 2 }]);
  await feed({ inChan: retry.ackIn }, ["a", "a", "unknown"]);
  expect([log, retry.pending(), clock.timers]).toEqual([["a 0", "a 10"], [], []]);
  expect(retry.stats()).toMatchObject({ received: 1, processed: 1, sent: 2 });
});

test.each([2, (attempts: number) => 50 * 2 ** attempts])(
  "a backoff holds when new input arrives",
  async (backoff) => {
    const { clock, log, retry } = watched({ retryTime: 100, backoff });
    await retry.inChan.send("a");
    await clock.advance(150);
    await feed(retry, ["b", "a"]);
    await clock.advance(600);
    expect(log.filter((line) => line.startsWith("a"))).toEqual([
      "a 0",
      "a 100",
      "a duplicate 150",
      "a 300",
      "a 700",
    ]);
    expect(log.filter((line) => line.startsWith("b"))).toEqual(["b 150", "b 250", "b 450"]);
  },
);

test("a thousand items share one timer, and are resent in order", async () => {
  const { clock, log, retry } = watched({ retryTime: 10 });
  const items = Array.from({ length: 1000 }, (_, i) => String(i));
  await feed(retry, items);
  await settle();
  expect(clock.timers).toHaveLength(1);
  await clock.advance(10);
  expect(log.slice(1000)).toEqual(items.map((item) => `${item} 10`));
});

test("at maxPending the sender waits for an ack", async () => {
  const { retry } = watched({ maxPending: 2 });
  await feed(retry, ["a", "b"]);
  await settle();
  expect([retry.inChan.trySend("c"), retry.stats().waitingOn]).toEqual([false, "acks"]);
  await retry.ackIn.send("b");
  expect(retry.inChan.trySend("c")).toBe(true);
});

test("while the output is blocked, acks are taken, resends do not pile up, and items expire", async () => {
  const clock = new VirtualClock();
  const retry = RetryPipe.new<string>({ clock, retryTime: 10, expireTime: 1000, onDrop() {} });
  void feed(retry, ["a", "b", "c"]);
  await collect(retry, 3);
  await clock.advance(100);
  await retry.ackIn.send("a");
  expect(await collect(retry, 2)).toEqual(["b", "c"]);
  expect(retry.outChan.tryReceive()).toBeUndefined();
  await clock.advance(900);
  expect(retry.stats()).toMatchObject({ processed: 1, held: 0, droppedBy: { expired: 2 } });
});

test("setAckIn takes acks from the caller's channel, and leaves it open", async () => {
  const { retry } = watched();
  const [old, acks] = [new Channel<string>(), new Channel<string>(1)];
  await feed(retry, ["a", "b"]);
  acks.trySend("a");
  retry.setAckIn(old);
  retry.setAckIn(acks);
  expect(old.trySend("b")).toBe(false);
  await acks.send("b");
  expect((await retry.close()).stages[0]?.processed).toBe(2);
  acks.trySend("late");
  expect([acks.closed, acks.length]).toEqual([false, 1]);
});

test("the source hears of an ack or an expiry, not of a send", async () => {
  const clock = new VirtualClock();
  const source = TrackedSource.from(["a", "b"]);
  const retry = RetryPipe.newWithPipeline(source, { clock, onDrop() {} });
  await collect(retry, 2);
  expect(source.outcomes).toEqual([[], []]);
  await retry.ackIn.send("a");
  await clock.advance(35_000);
  expect(source.outcomes).toEqual([["ack"], ["nak"]]);
});

describe("close()", () => {
  test("resends what is pending, and waits for the acks until its deadline", async () => {
    const { clock, log, retry } = watched();
    const { ackIn } = retry;
    await feed(retry, ["a", "b"]);
    await clock.advance(1);
    const closing = retry.close();
    await clock.advance(1);
    await ackIn.send("a");
    await clock.advance(5000);
    expect((await closing).undelivered).toBe(1);
    expect(log).toEqual(["a 0", "b 0", "a 1", "b 1", "b aborted 5001"]);
  });

  test("sends each item once and gives up, if nobody has touched ackIn", async () => {
    const retry = RetryPipe.new<string>({ clock: new VirtualClock(), onDrop: vi.fn() });
    for (const item of "abc") void retry.inChan.send(item);
    expect((await retry.close()).undelivered).toBe(3);
    expect(await collect(retry)).toEqual(["a", "b", "c"]);
  });

  test("gives up as soon at maxPending, where it cannot reach the end of its input", async () => {
    const retry = RetryPipe.new<string>({ clock: new VirtualClock(), maxPending: 1, onDrop() {} });
    void Promise.allSettled(["a", "b", "c"].map((item) => retry.inChan.send(item)));
    await retry.close();
    expect(await collect(retry)).toEqual(["a"]);
  });
});

test("a backoff function can give each item a wait of its own", async () => {
  const { clock, log, retry } = watched({ backoff: (attempts, item) => attempts * item.length * 10 });
  await retry.inChan.send("a");
  await retry.inChan.send("bbbb");
  await clock.advance(45);
  expect(log).toEqual(["a 0", "bbbb 0", "a 10", "a 30", "bbbb 40"]);
  await retry.abort();
});

test("newWithChannel reads the caller's channel, and leaves it open", async () => {
  const channel = new Channel<string>(Infinity);
  for (const item of ["a"]) channel.trySend(item);
  const pipe = RetryPipe.newWithChannel(channel, { name: "mine" });
  expect(await collect(pipe, 1)).toEqual(["a"]);
  await pipe.ackIn.send("a");
  await pipe.close();
  expect([pipe.stats().name, channel.closed]).toEqual(["mine", false]);
});

test("an item that expires before it was ever sent makes room for the next", async () => {
  const clock = new VirtualClock();
  const retry = RetryPipe.new<string>({ clock, expireTime: 10, onDrop() {} });
  await retry.inChan.send("a");
  expect(retry.inChan.trySend("b")).toBe(false);
  await clock.advance(10);
  expect(retry.inChan.trySend("b")).toBe(true);
  expect(await retry.outChan.receive()).toBe("b");
});

test("after an abort, nothing is pending", async () => {
  const { retry } = watched();
  await retry.inChan.send("a");
  await retry.abort();
  expect(retry.pending()).toEqual([]);
});
