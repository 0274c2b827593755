import { Channel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { collect, conformance, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { expect, test, vi } from "vitest";
import { ThrottlePipe } from "../src/index.js";

test.each(
  conformance({
    create: (prev: Pipeline<number>, options) =>
      ThrottlePipe.newWithPipeline(prev, { ...options, tokens: 100 }),
    item: (index) => index,
    badArguments: { tokens: (prev) => ThrottlePipe.newWithPipeline(prev, { tokens: -1 }) },
  }),
)("$name", ({ run }) => run());

test("addTok adds to the tokens, and setTok replaces them", async () => {
  const throttle = ThrottlePipe.newWithPipeline(TrackedSource.from(Array(20).keys()));
  await throttle.addTok.send(9);
  await throttle.setTok.send(2);
  await throttle.addTok.send(1);
  void collect(throttle);
  await settle();
  expect(throttle.stats()).toMatchObject({ sent: 3, held: 1, waitingOn: "tokens" });
  await throttle.addTok.send(4);
  await settle();
  expect(throttle.stats().sent).toBe(7);
});

test("a token is spent only when its item leaves, so it can be taken back", async () => {
  const throttle = ThrottlePipe.new<string>({ tokens: 1 });
  await throttle.inChan.send("a");
  await throttle.setTok.send(0);
  expect(throttle.outChan.tryReceive()).toBeUndefined();
});

test.each([-1, 0.5, NaN])("%s tokens are refused to their sender", async (count) => {
  const throttle = ThrottlePipe.new();
  await expect(throttle.addTok.send(count)).rejects.toThrow(
    "ThrottlePipe tokens must be an integer of 0 or more",
  );
  expect(() => throttle.setTok.trySend(count)).toThrow(RangeError);
});

test("close() spends the tokens that are left, and then gives up at once", async () => {
  const onDrop = vi.fn();
  const throttle = ThrottlePipe.new<number>({ tokens: 1, clock: new VirtualClock(), onDrop });
  const sends = Promise.allSettled([1, 2, 3].map((n) => throttle.inChan.send(n)));
  expect(await throttle.close()).toMatchObject({ unread: 1, undelivered: 1 });
  expect(onDrop).toHaveBeenCalledExactlyOnceWith(
    2,
    "aborted",
    new Error("ThrottlePipe was closed while it waited for tokens"),
  );
  expect((await sends).map(({ status }) => status)).toEqual(["fulfilled", "fulfilled", "rejected"]);
});

test("newWithChannel reads the caller's channel, and leaves it open", async () => {
  const channel = new Channel<number>(Infinity);
  for (const item of [1, 2]) channel.trySend(item);
  const pipe = ThrottlePipe.newWithChannel(channel, { name: "mine", tokens: 2 });
  expect(await collect(pipe, 2)).toEqual([1, 2]);
  await pipe.close();
  expect([pipe.stats().name, channel.closed]).toEqual(["mine", false]);
});
