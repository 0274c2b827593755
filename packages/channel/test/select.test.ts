import { getEventListeners } from "node:events";
import { afterEach, expect, expectTypeOf, test, vi } from "vitest";
import { Channel, ChannelClosedError, select, systemClock, timeout, trySelect } from "../src/index.js";

afterEach(() => void vi.useRealTimers());

function holding<T>(...values: T[]) {
  const channel = new Channel<T>(Infinity);
  for (const value of values) channel.trySend(value);
  return channel;
}

test("the key narrows the result", async () => {
  const picked = await select({ n: holding(1), s: new Channel<string>(), t: timeout(5), off: undefined });
  expectTypeOf(picked.key).toEqualTypeOf<"n" | "s" | "t">();
  if (picked.key === "n" && !picked.done) expectTypeOf(picked.value).toEqualTypeOf<number>();
  expect(picked).toEqual({ key: "n", done: false, value: 1 });
});

test.each([null, undefined, 0])("%s passes through a send case and a receive case", async (value) => {
  const channel = new Channel<unknown>();
  const [sent, received] = await Promise.all([
    select({ out: channel.sending(value) }),
    select({ in: channel }),
  ]);
  expect([sent.key, received]).toEqual(["out", { key: "in", done: false, value }]);
});

test("among ready cases each gets picked, unless priority is asked for", () => {
  const picks = (priority: boolean) =>
    new Set(
      Array.from(
        { length: 300 },
        () => trySelect({ a: holding(1), b: holding(1), c: holding(1) }, { priority })?.key,
      ),
    );
  expect(picks(false)).toEqual(new Set(["a", "b", "c"]));
  expect(picks(true)).toEqual(new Set(["a"]));
});

test("trySelect gives undefined when nothing is ready, and leaves no waiter", () => {
  const channel = new Channel<number>();
  expect(
    trySelect({ in: channel, out: channel.sending(1), off: undefined, late: timeout(1000) }),
  ).toBeUndefined();
  expect([channel.trySend(2), channel.tryReceive()]).toEqual([false, undefined]);
});

test("the cases that lose leave no waiter, timer or listener", async () => {
  vi.useFakeTimers();
  const [data, idle, full] = [new Channel<number>(), new Channel<number>(), new Channel<number>()];
  const { signal } = new AbortController();
  const picking = select({ data, idle, full: full.sending(1), late: timeout(60_000) }, { signal });
  expect(vi.getTimerCount()).toBe(1);
  data.trySend(7);
  expect([idle.trySend(1), full.tryReceive(), vi.getTimerCount()]).toEqual([false, undefined, 0]);
  expect(getEventListeners(signal, "abort")).toEqual([]);
  expect(await picking).toEqual({ key: "data", done: false, value: 7 });
});

test("a select does not meet itself", async () => {
  const channel = new Channel<number>();
  expect((await select({ in: channel, out: channel.sending(1), idle: timeout(1) })).key).toBe("idle");
});

test("a closed channel is ready with its end, and a send to it rejects", async () => {
  const [closed, failed] = [new Channel<number>(), new Channel<number>()];
  const waiting = [select({ closed }), select({ failed }).catch((error: unknown) => error)];
  closed.close();
  failed.close("broken");
  expect(await Promise.all(waiting)).toEqual([{ key: "closed", done: true, value: undefined }, "broken"]);
  await expect(select({ out: closed.sending(1) })).rejects.toBeInstanceOf(ChannelClosedError);
});

test("a timeout made outside a loop is one deadline for all its rounds", async () => {
  vi.useFakeTimers();
  const deadline = timeout(100);
  const data = new Channel<number>();
  setTimeout(() => data.trySend(1), 60);
  const keys = (async () => [
    (await select({ data, deadline })).key,
    (await select({ data, deadline })).key,
  ])();
  await vi.advanceTimersByTimeAsync(100);
  expect(await keys).toEqual(["data", "deadline"]);
});

test("a timer longer than setTimeout allows does not fire early", () => {
  vi.useFakeTimers();
  const fire = vi.fn();
  systemClock.setTimer(fire, 2 ** 32);
  vi.advanceTimersByTime(2 ** 32 - 1);
  expect(fire).not.toHaveBeenCalled();
  vi.advanceTimersByTime(1);
  expect(fire).toHaveBeenCalledOnce();
});

test("a case that is no channel is refused by name, before anything commits", async () => {
  const ready = holding(1);
  await expect(select({ ready, job: [1] as never })).rejects.toThrow('select case "job" must be');
  expect(ready.length).toBe(1);
});

test("a million selects over a busy and an idle channel leave the heap flat", { tags: "large" }, async () => {
  const [busy, idle] = [new Channel<number>(), new Channel<number>()];
  const heapAfter = async (count: number) => {
    for (let i = 0; i < count; i++) {
      const picking = select({ busy, idle });
      busy.trySend(i);
      await picking;
    }
    gc?.();
    return process.memoryUsage().heapUsed;
  };
  // Another waiter, so that the selects go to the back of the idle line.
  void idle.next();
  const before = await heapAfter(1000);
  expect((await heapAfter(1_000_000)) - before).toBeLessThan(2_000_000);
  idle.close();
});
