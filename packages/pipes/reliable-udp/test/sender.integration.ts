import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { numbered, peer } from "@gopipes/test-support/udp-peer";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { sending } from "./sending.js";

test("an item's source is acked when its ack comes, and not before", async () => {
  const { source, sender, ack } = await sending(2);
  expect(sender.stats()).toMatchObject({ held: 2, waitingOn: "acks" });
  await ack(1);
  expect(source.outcomes).toEqual([[], ["ack"]]);
  await ack(0);
  expect((await sender.done).undelivered).toBe(0);
});

test("the way of sending can be chosen, and shows in the stats", async () => {
  expect((await sending(1, { sender: "dgram" })).sender.stats().sender).toBe("dgram");
});

test("stats() reads no file, so it is cheap to ask often", async () => {
  const { sender } = await sending(1);
  await new Promise(setImmediate);
  const read = vi.spyOn(fs, "readFileSync");
  syncBuiltinESMExports();
  onTestFinished(() => {
    read.mockRestore();
    syncBuiltinESMExports();
  });
  sender.stats();
  expect(read).not.toHaveBeenCalled();
});

test("each sender starts at a serial number of its own", async () => {
  expect((await sending(1)).first).not.toBe((await sending(1)).first);
});

test.each([{ window: 3 }, { windowBytes: 27 }])(
  "%o holds back the fourth line until an ack",
  async (bound) => {
    const { sender, ack } = await sending(9, bound);
    expect(sender.stats().received).toBe(3);
    await ack(1);
    expect(sender.stats().received).toBe(4);
  },
);

test("acks from a stranger, of the wrong size or for nothing that was sent are ignored", async () => {
  const { other, source, ack, ackOf } = await sending(2);
  const port = other.senders[0]!;
  await (await peer()).send(port, [ackOf(0)]);
  await other.send(port, [
    ackOf(0).subarray(0, 7),
    Buffer.concat([ackOf(0), Buffer.from("0")]),
    ackOf(2),
    "",
  ]);
  await ack(1);
  expect(source.outcomes).toEqual([[], ["ack"]]);
});

test("a lost datagram goes again after the measured round trip, and its ack is no sample", async () => {
  const { sender, sends, ack, wait } = await sending(4, { window: 2 });
  await wait(40);
  await ack(0);
  await ack(1);
  await wait(40);
  await ack(3);
  // Two samples of 40 ms gave line 2 a timeout of at most 120, which jitter stretches by up to a quarter.
  await wait(40);
  expect(sends(2)).toBe(1);
  await wait(71);
  expect(sends(2)).toBe(2);
  await ack(2);
  expect(sender.stats().roundTrip).toBe(40);
});

test("resends back off, up to maxRetryTime", async () => {
  const { sends, ack, wait } = await sending(2, { window: 1, maxRetryTime: 2_000 });
  await ack(0);
  await wait(1_000);
  expect(sends(1)).toBeLessThanOrEqual(5);
  const before = sends(1);
  await wait(20_000);
  expect(sends(1) - before).toBeGreaterThanOrEqual(10);
  expect(sends(1) - before).toBeLessThanOrEqual(14);
});

test("a slow receiver gets next to no repeats, and nothing expires while it works", async () => {
  const { sender, drops, ack, wait } = await sending(100, { expireTime: 2_000 });
  for (let line = 0; line < 100; line++) {
    await wait(200);
    await ack(line);
  }
  expect(drops).toEqual([]);
  expect(sender.stats().resent).toBeLessThanOrEqual(3);
});

test("a receiver that is away is only probed, and gets the rest once it answers", async () => {
  const { sender, drops, sends, ack, wait } = await sending(200);
  await wait(10_000);
  expect(sender.stats().resent).toBeLessThanOrEqual(115);
  expect(sends(199)).toBeGreaterThanOrEqual(10);
  const before = numbered(199).map((_, line) => sends(line));
  await ack(199);
  await wait(2_000);
  expect(before.filter((count, line) => sends(line) === count)).toEqual([]);
  expect(drops).toEqual([]);
});

test("when a probe is answered, the newest datagram follows, though other acks keep coming", async () => {
  const { lastLine, sends, ack, wait } = await sending(200);
  await wait(10_000);
  // Stop at a moment when another probe has gone since the newest did.
  for (let last = 199; last === 199; last = lastLine()) await wait(50);
  const before = sends(199);
  // Acks for older lines say nothing of the lines after them.
  const probed = Array.from({ length: 199 }, (_, line) => line).filter((line) => sends(line) > 1);
  for (const line of probed.slice(0, 20)) {
    await ack(line);
    await wait(100);
  }
  expect(sends(199)).toBe(before + 1);
});

test("after expireTime of silence, each item is reported and gets a nak", async () => {
  const { sender, source, drops, ack, wait } = await sending(3, { expireTime: 5_000 });
  await wait(1_000);
  await ack(1);
  await wait(4_999);
  expect(drops).toEqual([]);
  await wait(1);
  await sender.done;
  expect(drops.sort()).toEqual([0, 2].map((line) => `${line} expired: Error: no ack came in 6000 ms`));
  expect(source.outcomes).toEqual([["nak"], ["ack"], ["nak"]]);
});

describe("an item that has gone 1,000 times, and is older than expireTime while others are acked,", () => {
  async function passedOver() {
    const link = await sending(200, { window: 2, expireTime: 1_220, maxRetryTime: 1 });
    for (let n = 0; n < 12; n++) await link.wait(100);
    for (let line = 1; link.sender.stats().held === 2; line++) {
      await link.wait(1);
      await link.ack(line);
    }
    expect([link.sender.stats().held, link.drops]).toEqual([1, []]);
    return link;
  }

  test("holds newer ones back, so that a full queue has room for it", async () => {
    const { sender, ack } = await passedOver();
    await ack(0);
    expect(sender.stats()).toMatchObject({ held: 2, dropped: 0 });
  });

  test("expires if that does not help, and the rest go on", async () => {
    const { sender, drops, wait } = await passedOver();
    await wait(20);
    expect(drops).toEqual([expect.stringMatching(/^0 expired/)]);
    expect(sender.stats().held).toBe(2);
  });
});

test("close() gives up at its deadline, and counts what had no ack", async () => {
  const { sender, clock, ack } = await sending(3);
  const closed = sender.close({ timeout: 500 });
  await ack(0);
  await clock.advance(500);
  expect((await closed).undelivered).toBe(2);
});
