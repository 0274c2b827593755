import { once } from "node:events";
import { BufferPipe } from "@gopipes/buffer";
import { Channel, ChannelClosedError } from "@gopipes/channel";
import { ConverterPipe, FlatMapPipe } from "@gopipes/converter";
import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe } from "@gopipes/null-consume";
import { recordWarnings } from "@gopipes/test-support/warnings";
import { collect, feed, settle, VirtualClock } from "@gopipes/testing";
import { describe, expect, test, vi } from "vitest";

const never = () => new Promise<never>(() => {});

function counter() {
  let next = 0;
  return GeneratorPipe.new(() => next++);
}

describe("close()", () => {
  test("needs no reader: what the chain holds stays readable", async () => {
    const buffer = BufferPipe.new<number>(3);
    const doubled = ConverterPipe.newWithPipeline(buffer, (n) => n * 2);
    await feed(buffer, [1, 2, 3, 4]);
    const waiting = buffer.inChan.send(5);
    const report = await doubled.close();
    await waiting;
    expect(report).toMatchObject({ undelivered: 0, unread: 5 });
    expect(report.stages.map(({ name }) => name)).toEqual(["BufferPipe", "ConverterPipe"]);
    expect(await collect(doubled)).toEqual([2, 4, 6, 8, 10]);
    await expect(buffer.inChan.send(6)).rejects.toBeInstanceOf(ChannelClosedError);
  });

  test("waits for a slow reader that keeps reading", async () => {
    const buffer = BufferPipe.new<number>(5);
    await feed(buffer, [1, 2, 3, 4, 5]);
    const closing = buffer.close();
    for await (const _ of buffer) await new Promise((resolve) => setTimeout(resolve, 2));
    expect((await closing).unread).toBe(0);
  });

  test("can be awaited inside the loop that reads the pipe", async () => {
    const queued = BufferPipe.newWithPipeline(counter(), 3);
    const seen: number[] = [];
    for await (const n of queued) if (seen.push(n) === 1) expect((await queued.close()).undelivered).toBe(0);
    expect(seen).toEqual([0, 1, 2, 3]);
  });

  test("from inside a callback stops the source where it is", async () => {
    const seen: number[] = [];
    const sink = ConsumePipe.newWithPipeline(counter(), (n) => {
      if (seen.push(n) === 3) void sink.close();
    });
    await sink.done;
    expect(seen).toEqual([0, 1, 2]);
  });

  test("aborts at its deadline, counts what was left, and warns", async () => {
    const warnings = recordWarnings();
    const clock = new VirtualClock();
    const buffer = BufferPipe.new<number>(10, { name: "queue" });
    const sink = ConsumePipe.newWithPipeline(buffer, never, { clock, onDrop() {} });
    await feed(buffer, [1, 2, 3]);
    const closed = vi.fn();
    void sink.close({ timeout: 200 }).then(closed);
    await clock.advance(199);
    expect(closed).not.toHaveBeenCalled();
    await clock.advance(1);
    expect(closed).toHaveBeenCalledWith(expect.objectContaining({ undelivered: 3 }));
    expect(warnings).toEqual([
      expect.stringMatching(/^queue dropped an item \(aborted\).*deadline of 200 ms/),
    ]);
  });

  test("does not collect an endless output without bound", async () => {
    const clock = new VirtualClock();
    const endless = FlatMapPipe.new(
      function* (n: number) {
        for (;;) yield n;
      },
      { clock, onDrop() {} },
    );
    await endless.inChan.send(1);
    const closing = endless.close();
    while (endless.outChan.length < endless.outChan.capacity) await settle();
    await clock.advance(5000);
    expect(await closing).toMatchObject({ undelivered: 1, unread: 2 ** 20 + 1 });
  });

  test("on the first pipe lets the end flow down, with no deadline for the pipes after it", async () => {
    const clock = new VirtualClock();
    const first = ConverterPipe.new((n: number) => n, { clock });
    const sink = ConsumePipe.newWithPipeline(first, () => clock.sleep(60_000), { clock });
    await first.inChan.send(1);
    await first.close();
    await clock.advance(60_000);
    expect((await sink.done).stages[1]).toMatchObject({ processed: 1, dropped: 0 });
  });

  test("is what disposal does", async () => {
    const buffer = BufferPipe.new<number>(1);
    {
      await using pipe = ConverterPipe.newWithPipeline(buffer, String);
      await pipe.inChan.send(1);
    }
    expect(buffer.inChan.closed).toBe(true);
  });

  test("refuses a bad timeout, and leaves the pipe running", async () => {
    const buffer = BufferPipe.new<number>(1);
    await expect(buffer.close({ timeout: -1 })).rejects.toThrow(
      "close() timeout must be a number of 0 or more",
    );
    expect(buffer.inChan.trySend(1)).toBe(true);
  });
});

describe("abort()", () => {
  test("drops what is held with no warning, refuses waiting senders, and tells running callbacks", async () => {
    const warnings = recordWarnings();
    const signals: AbortSignal[] = [];
    const buffer = BufferPipe.new<number>(1);
    const sink = ConsumePipe.newWithPipeline(buffer, (_, { signal }) => (signals.push(signal), never()));
    await feed(buffer, [1, 2]);
    const refused = expect(buffer.inChan.send(3)).rejects.toMatchObject({ cause: "stop" });
    expect((await sink.abort("stop")).undelivered).toBe(2);
    await refused;
    expect(signals.map(({ reason }) => reason)).toEqual(["stop"]);
    expect((await sink.done).undelivered).toBe(2);
    expect(warnings).toEqual([]);
  });

  test("a signal can be shared by many pipes, operations and calls, with no warning of a leak", async () => {
    const warnings = recordWarnings();
    const controller = new AbortController();
    const { signal } = controller;
    const listen = (_: number, context: { signal: AbortSignal }) => once(context.signal, "abort");
    const sinks = Array.from({ length: 20 }, () =>
      ConsumePipe.newWithPipeline(counter(), listen, { signal, concurrency: 20 }),
    );
    const receives = Promise.allSettled(sinks.map(() => new Channel().receive({ signal })));
    await settle();
    controller.abort("stop");
    for (const sink of sinks) expect((await sink.done).undelivered).toBe(20);
    expect(await receives).toEqual(sinks.map(() => ({ status: "rejected", reason: "stop" })));
    expect(warnings).toEqual([]);
  });

  test("from inside a callback lets no further item through", async () => {
    const converter: ConverterPipe<number, number> = ConverterPipe.newWithPipeline(counter(), (n) => {
      if (n === 2) void converter.abort();
      return n;
    });
    expect(await collect(converter)).toEqual([0, 1]);
    expect((await converter.done).undelivered).toBe(1);
  });

  test.each(["break", "cancel", "an aborted signal"])("is what %s does", async (how) => {
    const source = counter();
    const signal = how === "an aborted signal" ? AbortSignal.abort() : undefined;
    const last = BufferPipe.newWithPipeline(source, 2, { signal, onDrop() {} });
    if (how === "break") for await (const n of last) if (n === 1) break;
    if (how === "cancel") last.outChan.cancel();
    await last.done;
    expect(source.stats().waitingOn).toBe("nothing");
  });
});

describe("ownership", () => {
  test("a second owner is refused, and pointed to Broadcast", () => {
    const source = counter();
    BufferPipe.newWithPipeline(source, 1);
    expect(() => BufferPipe.newWithPipeline(source, 1)).toThrow(/already has an owner.*BroadcastPipe/);
  });

  test("a channel, or a promise of a pipe, is not taken for a pipeline", () => {
    expect(() => BufferPipe.newWithPipeline(new Channel() as never, 1)).toThrow("use newWithChannel");
    expect(() => BufferPipe.newWithPipeline(Promise.resolve() as never, 1)).toThrow("is an await missing?");
    expect(() => BufferPipe.newWithChannel(counter() as never, 1)).toThrow(
      "BufferPipe channel must be a Channel",
    );
  });

  test.each(["close", "abort"] as const)(
    "%s() leaves a borrowed channel open, with what was not taken",
    async (end) => {
      const jobs = new Channel<number>(5);
      for (const n of [1, 2, 3]) jobs.trySend(n);
      const worker = ConverterPipe.newWithChannel(jobs, (n) => n);
      await settle();
      await worker[end]();
      expect([jobs.closed, jobs.cancel()]).toEqual([false, [2, 3]]);
    },
  );

  test("close() drains a borrowed channel that has been closed", async () => {
    const jobs = new Channel<number>(5);
    for (const n of [1, 2, 3]) jobs.trySend(n);
    jobs.close();
    expect((await ConverterPipe.newWithChannel(jobs, (n) => n).close()).unread).toBe(3);
  });

  test("pipes that borrow one output take turns at it", async () => {
    const source = GeneratorPipe.from([1, 2, 3, 4, 5, 6]);
    const shares: number[][] = [[], []];
    await Promise.all(
      shares.map((share) => ConsumePipe.newWithChannel(source.outChan, (n) => share.push(n)).done),
    );
    expect(shares).toEqual([
      [1, 3, 5],
      [2, 4, 6],
    ]);
  });

  test.each([
    ["closes its channel", (channel: Channel<number>) => channel.close()],
    ["leaves its channel open", () => {}],
  ])("any object with pipelineChan and close() can be prev: one that %s", async (_, end) => {
    const pipelineChan = new Channel<number>(5);
    const close = vi.fn(async () => {
      await pipelineChan.send(2);
      end(pipelineChan);
    });
    pipelineChan.trySend(1);
    const pipe = BufferPipe.newWithPipeline({ pipelineChan, close }, 1);
    await pipe.close();
    expect(await collect(pipe)).toEqual([1, 2]);
    expect(close).toHaveBeenCalledOnce();
  });

  test("aborting calls prev.abort() where there is one, else close(), and counts what prev had sent", async () => {
    const plain = { pipelineChan: new Channel<number>(5), close: vi.fn(never) };
    const abortable = { pipelineChan: new Channel<number>(), close: vi.fn(), abort: vi.fn() };
    for (const n of [1, 2, 3]) plain.pipelineChan.trySend(n);
    expect((await BufferPipe.newWithPipeline(plain, 1).abort()).undelivered).toBe(3);
    await BufferPipe.newWithPipeline(abortable, 1).abort("why");
    expect([plain.close.mock.calls, abortable.close.mock.calls, abortable.abort.mock.calls]).toEqual([
      [[]],
      [],
      [["why"]],
    ]);
  });
});
