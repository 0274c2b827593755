import { statSync } from "node:fs";
import { join } from "node:path";
import { BatchPipe } from "@gopipes/batch";
import { BufferPipe } from "@gopipes/buffer";
import { Channel } from "@gopipes/channel";
import type { Delivery } from "@gopipes/core";
import { ConsumePipe } from "@gopipes/null-consume";
import { folder } from "@gopipes/test-support/folder";
import { until } from "@gopipes/test-support/until";
import { collect, feed, run, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { ThrottlePipe } from "@gopipes/throttle";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SpoolPipe } from "../src/index.js";
import { empty, leave, upTo } from "./folders.js";

describe("delivery", () => {
  test("an item is acked to its source once it is stored, with no reader", async () => {
    const source = TrackedSource.from(["a", "b"], { end: false });
    const spool = SpoolPipe.newWithPipeline(source, folder());
    await until(() => expect(source.outcomes).toEqual([["ack"], ["ack"]]));
    expect(spool.stats()).toMatchObject({ processed: 2, sent: 0, stored: 2, waitingOn: "output" });
    expect((await spool.abort()).undelivered).toBe(0);
  });

  test("what an earlier run left comes first, and what was acked does not come again", async () => {
    const dir = await leave(folder(), upTo(20_000));
    const channel = new Channel<number>(1);
    channel.trySend(20_000);
    channel.close();
    const spool = SpoolPipe.newWithChannel(channel, dir);
    expect(await collect(spool)).toEqual(upTo(20_001));
    await spool.done;
    expect(spool.stats()).toMatchObject({
      recovered: 20_000,
      received: 1,
      sent: 20_001,
      stored: 0,
      storedBytes: 0,
    });
    expect(await empty(dir)).toEqual([]);
  });

  test("after any run of acks, rejects, naks and restarts, exactly the rest is left, in order", async () => {
    const verdict = fc.constantFrom("ack", "reject", "nak", "silence");
    const life = fc.record({
      added: fc.nat(40),
      verdicts: fc.array(verdict, { maxLength: 40, size: "max" }),
    });
    const property = fc.asyncProperty(fc.array(life, { maxLength: 4 }), async (lives) => {
      const dir = folder();
      const left = new Set<number>();
      let next = 0;
      for (const { added, verdicts } of lives) {
        const spool = SpoolPipe.new<number>(dir, { maxBytes: 2000, clock: new VirtualClock() });
        const items = upTo(added).map(() => next++);
        for (const item of items) left.add(item);
        await feed(spool, items);
        await until(() => expect(spool.stats()).toMatchObject({ held: 0, stored: left.size }));
        const deliveries = spool.deliveries();
        const silent: Delivery<number>[] = [];
        for (const [index, expected] of [...left].slice(0, verdicts.length).entries()) {
          const { value: delivery } = await deliveries.next();
          const outcome = verdicts[index]!;
          expect(delivery.value).toBe(expected);
          if (outcome === "silence") silent.push(delivery);
          else delivery[outcome]();
          if (outcome === "ack" || outcome === "reject") left.delete(expected);
        }
        await spool.abort();
        for (const delivery of silent) delivery.ack();
      }
      expect(await empty(dir)).toEqual([...left]);
    });
    await fc.assert(property, { seed: 7, numRuns: 20 });
  });

  test("after a nak, the item comes again, ever later, as it was stored, and others pass it", async () => {
    const clock = new VirtualClock();
    const spool = SpoolPipe.new<Buffer>(await leave(folder(), [Buffer.from("a"), Buffer.from("b")]), {
      clock,
    });
    const seen: string[] = [];
    const start = clock.now();
    const reading = (async () => {
      for await (const delivery of spool.deliveries()) {
        seen.push(`${delivery.value.toString()} at ${clock.now() - start}`);
        if (delivery.value.toString() === "b" || seen.length === 5) delivery.ack();
        else delivery.nak();
        delivery.value.fill(0);
      }
    })();
    spool.inChan.close();
    await clock.advance(100);
    await reading;
    expect(seen).toEqual(["a at 0", "b at 0", "a at 10", "a at 30", "a at 70"]);
    await spool.done;
  });

  test("a pipe that naks everything does not draw the spool into memory", async () => {
    const clock = new VirtualClock();
    const spool = SpoolPipe.new<number>(await leave(folder(), upTo(5000)), { clock });
    const full = BufferPipe.newWithPipeline(spool, 1, { overflow: "drop-newest", onDrop() {} });
    await until(() => expect(spool.stats().sent).toBeGreaterThan(1024));
    await settle();
    expect(spool.stats()).toMatchObject({ sent: 1025, stored: 5000, waitingOn: "acks" });
    await full.abort();
  });

  test("the end of the input reaches a pipe that acks nothing before it", async () => {
    const dir = folder();
    const batches = BatchPipe.newWithPipeline(
      SpoolPipe.newWithPipeline(TrackedSource.from([1, 2, 3]), dir),
      10,
    );
    expect(await collect(batches)).toEqual([[1, 2, 3]]);
    await batches.done;
    expect(await empty(dir)).toEqual([]);
  });
});

describe("maxBytes", () => {
  const line = "x".repeat(100);

  test("a full spool holds its source back, also after a restart, until items are acked", async () => {
    const dir = folder();
    const options = { maxBytes: 10_000, onDrop() {} };
    const first = SpoolPipe.newWithPipeline(TrackedSource.from(upTo(500).map(() => line)), dir, options);
    await until(() => expect(first.stats().storedBytes).toBeGreaterThanOrEqual(10_000));
    await first.abort();
    const { stored, storedBytes } = first.stats();
    expect(storedBytes).toBeLessThan(10_150);

    const second = SpoolPipe.newWithPipeline(TrackedSource.from(upTo(500).map(() => line)), dir, options);
    // Like any pipe that has just started, it takes one.
    await until(() => expect(second.stats().processed).toBe(1));
    await settle();
    expect(second.stats()).toMatchObject({ received: 1, stored: stored + 1 });
    expect(await collect(second)).toHaveLength(stored + 500);
    await second.done;
  });

  test("an item larger than the spool is rejected", async () => {
    const drops: string[] = [];
    const onDrop = (_: string, reason: string, error: unknown) =>
      drops.push(`${reason}: ${(error as Error).message}`);
    expect(await run(SpoolPipe.new<string>(folder(), { maxBytes: 50, onDrop }), ["a", line, "b"])).toEqual([
      "a",
      "b",
    ]);
    expect(drops).toEqual(["too-large: it takes 107 bytes, and maxBytes is 50"]);
  });

  test("the file's space is used again", async () => {
    const dir = folder();
    const items = upTo(20_000).map((n) => Buffer.alloc((n * 7919) % 4000));
    const spool = SpoolPipe.newWithPipeline(TrackedSource.from(items), dir, { maxBytes: 2e6 });
    await ConsumePipe.newWithPipeline(spool, () => {}).done;
    expect(spool.stats().sent).toBe(20_000);
    expect(statSync(join(dir, "items.mdb")).size).toBeLessThan(10e6);
  });
});

describe("stopping", () => {
  test("close() sends for half its time, and what is under way then is finished and not repeated", async () => {
    const clock = new VirtualClock();
    const dir = await leave(folder(), upTo(100));
    const spool = SpoolPipe.new<number>(dir, { clock });
    const sink = ConsumePipe.newWithPipeline(
      spool,
      () => new Promise<void>((done) => clock.setTimer(done, 30)),
      { clock },
    );
    const closing = sink.close({ timeout: 200 });
    await clock.advance(150);
    const { stages, undelivered } = await closing;
    expect([stages[1]?.processed, stages[1]?.dropped, undelivered]).toEqual([4, 0, 0]);
    expect(await empty(dir)).toEqual(upTo(100).slice(4));
  });

  test("a stuck pipe gives up only once all that was on its way has been stored", async () => {
    const clock = new VirtualClock();
    const dir = folder();
    const buffer = BufferPipe.new<number>(100, { clock });
    const spool = SpoolPipe.newWithPipeline(buffer, dir, { clock });
    const stuck = ThrottlePipe.newWithPipeline(spool, { clock, onDrop() {} });
    await feed(buffer, [0]);
    await until(() => expect(stuck.stats().held).toBe(1));
    await feed(buffer, [1, 2, 3]);
    expect((await stuck.close({ timeout: Infinity })).undelivered).toBe(0);
    expect(await empty(dir)).toEqual([0, 1, 2, 3]);
  });

  test("undelivered counts what had not been stored, and not what the pipes after the spool held", async () => {
    const spool = SpoolPipe.new<number>(await leave(folder(), [1, 2]));
    const buffer = BufferPipe.newWithPipeline(spool, 5);
    await until(() => expect(buffer.stats().held).toBe(2));
    expect(spool.inChan.trySend(3)).toBe(true);
    const { stages, undelivered } = await buffer.abort();
    expect(stages.map(({ droppedBy }) => droppedBy)).toEqual([{ aborted: 1 }, { aborted: 2 }]);
    expect(undelivered).toBe(1);
  });

  test("with no reader, close() leaves a large spool on disk", async () => {
    const dir = await leave(folder(), upTo(70_000));
    expect((await SpoolPipe.new(dir).close({ timeout: Infinity })).unread).toBe(65_536);
    const next = SpoolPipe.new(dir);
    expect(next.stats().recovered).toBe(70_000);
    await next.abort();
  });
});
