import { BufferPipe } from "@gopipes/buffer";
import type { IngestEvent } from "@gopipes/codecs";
import { ConsumePipe } from "@gopipes/null-consume";
import type { Pipeline } from "@gopipes/core";
import { FlatMapPipe } from "@gopipes/converter";
import { nextTurn } from "@gopipes/core/author";
import { BroadcastPipe } from "@gopipes/fan";
import { GeneratorPipe } from "@gopipes/generator";
import { SpoolPipe } from "@gopipes/spool";
import { folder } from "@gopipes/test-support/folder";
import { collect, conformance, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import fc from "fast-check";
import { describe, expect, expectTypeOf, test, vi } from "vitest";
import { type Aggregated, AggregatePipe, type MetricEvent, type ValueEvent } from "../src/index.js";
import { aggregate, INTERVAL, metrics, start } from "./metrics.js";

const times = (count: number, line: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => line(n));

describe.each<[string, (index: number) => unknown, number]>([
  ["metrics", (index: number) => metrics(`m${index}:1|c`)[0], 10],
  ["other items", (index: number) => ({ name: `m${index}` }), 1024],
])("with %s", (_, item, holds) => {
  test.each(
    conformance({
      create: (prev: Pipeline<unknown>, options) =>
        AggregatePipe.newWithPipeline(prev, INTERVAL, { ...options, maxUnacked: 10 }),
      item,
      view: (event) => (event as MetricEvent).name,
      expected: (items) => items.map((each) => (each as MetricEvent).name),
      holds,
      badItem: { format: "statsd", name: "a", type: "counter", values: [NaN] },
      badArguments: {
        interval: (prev) => AggregatePipe.newWithPipeline(prev, 0),
        ...Object.fromEntries(
          ["maxSeries", "maxIdle", "maxNameBytes", "maxMembers", "maxBytes", "maxUnacked"].map((name) => [
            name,
            (prev: Pipeline<unknown>) => AggregatePipe.newWithPipeline(prev, 1, { [name]: 0 }),
          ]),
        ),
      },
    }),
  )("$name", ({ run }) => run());
});

test("its type has metric events in place of StatsD metrics", () => {
  type Types = Extract<Aggregated<IngestEvent>, { format: "statsd" }>["type"];
  expectTypeOf<Types>().toEqualTypeOf<"event" | "check">();
  expectTypeOf<Aggregated<string>>().toEqualTypeOf<string | MetricEvent>();
});

describe("bounds", () => {
  test("at maxSeries, new series are dropped and known ones go on, until idle ones expire", async () => {
    const { pipe, send, read, after, clock } = start({ maxSeries: 2, maxIdle: 30_000 });
    read();
    await send("a:1|c", "level:5|g", "c:1|c", "a:1|c");
    expect(await after()).toMatchObject([{ name: "a", value: 2 }, { name: "level" }]);
    await after(20_000);
    await send("a:1|c", "c:1|c");
    expect(pipe.stats()).toMatchObject({ series: 2, droppedBy: { overflow: 2 } });
    await after();
    await send("level:+1|g");
    expect(await after()).toMatchObject([{ name: "level", value: 1 }]);
    expect(clock.timers.map(({ background }) => background)).toEqual([true]);
    await after(40_000);
    expect([pipe.totals(), clock.timers]).toEqual([[], []]);
  });

  test("a series with too long a name and tags is dropped", async () => {
    const { events, pipe } = await aggregate(metrics("abcdefgh:1|c", "abcdefgü:1|c", "a:1|c|#bcd:efg"), {
      maxNameBytes: 8,
    });
    expect(events).toMatchObject([{ name: "abcdefgh" }]);
    expect(pipe.stats()).toMatchObject({ series: 1, droppedBy: { "too-large": 2 } });
  });

  test("a full set drops new members, and harms no other", async () => {
    const lines = ["s:a|s", "s:b|s", "s:c|s", "s:a|s", "t:c|s"];
    const { events, pipe } = await aggregate(metrics(...lines), { maxMembers: 2 });
    expect(events).toMatchObject([{ value: 2 }, { value: 1 }]);
    expect(pipe.stats().droppedBy).toEqual({ overflow: 1 });
  });

  test("at maxBytes, sets and timers take no more until the next interval, and counters go on", async () => {
    const { pipe, send, read, after } = start({ maxBytes: 80 });
    read();
    await send(...times(12, (n) => `t:${n}|ms`), "s:a|s", "c:1|c");
    expect(await after()).toMatchObject([{ count: 10 }, { name: "c" }]);
    await send("s:a|s");
    expect(await after()).toMatchObject([{ name: "s" }]);
    expect(pipe.stats().droppedBy).toEqual({ overflow: 3 });
  });

  test("metrics without receipts are not kept, and maxUnacked does not count them", async () => {
    const onDrop = vi.fn();
    const { pipe, send } = start({ maxUnacked: 1, onDrop });
    await send(...times(1000, (n) => `m${n % 50}:1|c`));
    expect(pipe.stats()).toMatchObject({ received: 1000, held: 1000, processed: 0 });
    expect(await pipe.abort()).toMatchObject({ undelivered: 1000 });
    expect(onDrop).toHaveBeenCalledTimes(1);
  });
});

describe("time", () => {
  const seconds = (events: MetricEvent[]) => events.map(({ timestamp }) => timestamp.slice(17));

  test("a flush at close never has the second of the one before", async () => {
    const { pipe, send, read, after } = start();
    read();
    await send("a:1|c");
    const first = await after(INTERVAL + 200);
    await send("a:1|c");
    await pipe.close();
    expect(seconds([...first, ...(await after(0))])).toEqual(["10.000Z", "11.000Z"]);
  });

  test("when the wall clock is set back, stamps go on by a second until it has caught up", async () => {
    const clock = new VirtualClock();
    const { send, read, after } = start({ clock });
    read();
    const events: MetricEvent[] = [];
    for (let round = 0; round < 5; round++) {
      await send("a:1|c");
      events.push(...(await after()));
      clock.wallTime = () => Date.UTC(2000, 0) + clock.now() - 25_000;
    }
    expect(seconds(events)).toEqual(["10.000Z", "11.000Z", "12.000Z", "15.000Z", "25.000Z"]);
  });

  test("an interval below a second keeps its true stamps", async () => {
    const { send, read, after } = start({}, 100);
    read();
    await send("a:1|c");
    const first = await after();
    await send("a:1|c");
    expect(seconds([...first, ...(await after())])).toEqual(["00.100Z", "00.200Z"]);
  });

  test("for a slow reader, intervals wait with their own stamps, and past maxSeries events the open one grows", async () => {
    const { pipe, send, read, after } = start({ maxSeries: 2 });
    for (let round = 0; round < 5; round++) {
      await send("a:1|c");
      await after();
    }
    expect(pipe.stats()).toMatchObject({ held: 5, waitingOn: "output" });
    expect(pipe.totals()).toEqual([{ name: "a", type: "counter", value: 5 }]);
    read();
    const events = await after();
    expect(events).toMatchObject([{ value: 1 }, { value: 1 }, { value: 3 }]);
    expect(seconds(events)).toEqual(["10.000Z", "20.000Z", "00.000Z"]);
  });

  test("a long flush takes turns with the input, so that a socket is still read", async () => {
    const clock = new VirtualClock();
    const first = metrics(...times(3000, (n) => `m${n}:1|c`));
    const later = metrics(...times(1000, () => "later:1|c"));
    const batches = FlatMapPipe.new((batch: unknown[]) => batch);
    const pipe = AggregatePipe.newWithPipeline(batches, INTERVAL, { clock });
    let takenByThen = 0;
    const sink = ConsumePipe.newWithPipeline(pipe, (event) => {
      const { name } = event as MetricEvent;
      if (name === "m0") void nextTurn().then(() => batches.inChan.send(later));
      if (name === "m2999") takenByThen = pipe.stats().received;
    });
    await batches.inChan.send(first);
    await vi.waitFor(() => expect(pipe.stats().received).toBe(3000));
    await clock.advance(INTERVAL);
    await vi.waitFor(() => expect(takenByThen).toBeGreaterThan(0));
    expect(takenByThen).toBe(4000);
    await sink.close();
  });

  test("other items that wait for the reader hold up no metric, until there are 1,024", async () => {
    const { pipe, send } = start();
    for (let n = 0; n < 1023; n++) await pipe.inChan.send(n);
    await send("a:1|c");
    await pipe.inChan.send("the last");
    await settle();
    expect(pipe.inChan.trySend("one more")).toBe(false);
    expect(pipe.totals()).toMatchObject([{ value: 1 }]);
  });

  test("totals run on across intervals, and an idle set is empty", async () => {
    const { pipe, send, read, after } = start();
    read();
    await send("c:2|c", "t:4|ms|@0.5", "s:a|s");
    await after();
    await send("c:3|c", "t:1|ms");
    const percentiles = { p50: 4, p90: 4, p95: 4, p99: 4 };
    expect(pipe.totals()).toMatchObject([{ value: 5 }, { count: 3, sum: 9, percentiles }, { value: 1 }]);
    await after();
    expect(pipe.totals()).toMatchObject([{ value: 5 }, { percentiles: { p50: 1 } }, { value: 0 }]);
  });
});

describe("receipts and counts", () => {
  test("each metric hears what becomes of its series' event, and nothing before", async () => {
    const source = TrackedSource.from(metrics("a:1|c", "b:1|c", "a:1|c", "b:1|c"));
    const deliveries = AggregatePipe.newWithPipeline(source, INTERVAL).deliveries();
    const [a, b] = [(await deliveries.next()).value, (await deliveries.next()).value];
    expect(source.outcomes.flat()).toEqual([]);
    a.ack();
    b.nak();
    await settle();
    expect(source.outcomes.flat()).toEqual(["ack", "nak", "ack", "nak"]);
  });

  test("at maxUnacked the input waits for the interval's end, but not while closing", async () => {
    const clock = new VirtualClock();
    const source = TrackedSource.from(metrics(...times(5, () => "a:1|c")), { end: false });
    const backlog = BufferPipe.newWithPipeline(source, 10);
    const pipe = AggregatePipe.newWithPipeline(backlog, INTERVAL, { clock, maxUnacked: 2 });
    const reading = collect(pipe);
    await settle();
    expect(pipe.stats()).toMatchObject({ held: 2, waitingOn: "the end of the interval" });
    expect(await pipe.close()).toMatchObject({ undelivered: 0 });
    expect(await reading).toMatchObject([{ value: 2 }, { value: 2 }, { value: 1 }]);
  });

  test("however it ends, each metric is either in an event that was read, or undelivered", async () => {
    const step = fc.oneof(fc.constantFrom("a", "b", "c"), fc.constantFrom("tick", "read", "other"));
    const ends = fc.constantFrom("abort", "close");
    await fc.assert(
      fc.asyncProperty(fc.array(step, { maxLength: 30 }), ends, async (steps, end) => {
        const { pipe, send, clock } = start({ maxSeries: 3 });
        let [sent, read] = [0, 0];
        const weigh = (event: unknown) => (event === undefined ? 0 : ((event as ValueEvent).value ?? 1));
        for (const each of steps) {
          if (each === "tick") await clock.advance(INTERVAL);
          else if (each === "read") read += weigh(pipe.outChan.tryReceive()?.value);
          else await (sent++, each === "other" ? pipe.inChan.send({}) : send(`${each}:1|c`));
          expect(pipe.stats()).toMatchObject({ received: sent, processed: read, held: sent - read });
        }
        const { undelivered } = await pipe[end]();
        for (const event of await collect(pipe)) read += weigh(event);
        expect(undelivered).toBe(end === "close" ? 0 : sent - read);
        expect(pipe.stats()).toMatchObject({ processed: read, held: 0, dropped: sent - read });
      }),
      { seed: 2, numRuns: 100 },
    );
  });

  test("a deadline counts the metrics of the events that never left", async () => {
    const clock = new VirtualClock();
    const quiet = { clock, onDrop() {} };
    const source = GeneratorPipe.from(metrics("a:1|c", "b:1|c", "b:1|c", "c:1|c", "c:1|c"));
    const pipe = AggregatePipe.newWithPipeline(source, INTERVAL, quiet);
    const sink = ConsumePipe.newWithPipeline(pipe, () => clock.sleep(5000), quiet);
    await settle();
    const closing = sink.close({ timeout: 100 });
    await clock.advance(5000);
    expect(await closing).toMatchObject({ undelivered: 5 });
    expect(pipe.stats()).toMatchObject({ aggregated: 1, flushed: 1, droppedBy: { aborted: 4 } });
  });
});

describe("in company", () => {
  test("behind a spool, an interval that is aborted is added up by the next run, and close() acks it", async () => {
    const dir = folder();
    const spool = SpoolPipe.newWithPipeline(GeneratorPipe.from(metrics(...times(20, () => "a:1|c"))), dir);
    const first = AggregatePipe.newWithPipeline(spool, 3_600_000);
    await vi.waitFor(() => expect(first.stats().held).toBe(20), 10_000);
    expect(await first.abort()).toMatchObject({ undelivered: 0 });

    const again = SpoolPipe.new(dir);
    const second = AggregatePipe.newWithPipeline(again, 3_600_000);
    const reading = collect(second);
    await vi.waitFor(() => expect(second.stats().held).toBe(20), 10_000);
    await second.close({ timeout: 3_600_000 });
    expect(await reading).toMatchObject([{ value: 20 }]);
    expect(again.stats().stored).toBe(0);
  });

  test("in a branch, it does not hold up the other branch", async () => {
    const source = TrackedSource.from(metrics("a:1|c", "a:1|c"), { end: false });
    const fan = BroadcastPipe.newWithPipeline(source);
    const pipe = AggregatePipe.newWithPipeline(fan.branch(), INTERVAL, { clock: new VirtualClock() });
    const raw = ConsumePipe.newWithPipeline(fan.branch(), () => {});
    const reading = collect(pipe);
    await settle();
    expect([raw.stats().processed, source.outcomes.flat()]).toEqual([2, []]);
    await fan.close();
    expect(await reading).toMatchObject([{ value: 2 }]);
    expect(source.outcomes.flat()).toEqual(["ack", "ack"]);
  });

  test("when the next pipe fails, no metric is acked", async () => {
    const source = TrackedSource.from(metrics("a:1|c", "b:1|c", "a:1|c"));
    const pipe = AggregatePipe.newWithPipeline(source, INTERVAL, { onDrop() {} });
    const sink = ConsumePipe.newWithPipeline(pipe, () => Promise.reject(new Error("no")), {
      onError: "fail",
    });
    await expect(sink.done).rejects.toThrow("no");
    expect(source.outcomes.flat()).toEqual(["nak", "nak", "nak"]);
  });
});
