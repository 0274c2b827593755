import { BufferPipe } from "@gopipes/buffer";
import type { Clock } from "@gopipes/channel";
import { ConverterPipe } from "@gopipes/converter";
import { type Item, Pipe } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe } from "@gopipes/null-consume";
import { collect, run, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { describe, expect, test, vi } from "vitest";
import { ScriptedPipe } from "./scripted-pipe.js";

function refuse(): never {
  throw new Error("a broken hook");
}

/** Runs `work` inside a pipe's callback, where the pipes that it wakes must wait for their turn. */
function insideACallback(work: () => void): void {
  ConsumePipe.new(work).inChan.trySend(undefined);
}

test("a throw from isGathering fails the pipe, and does not reach the sender", async () => {
  const pipe = ScriptedPipe.new<number>({ onDrop() {} }, { isGathering: refuse });
  expect(pipe.inChan.trySend(1)).toBe(true);
  await expect(pipe.done).rejects.toThrow("a broken hook");
});

test("a throw from onRelease rejects done", async () => {
  await expect(ScriptedPipe.new({ onRelease: refuse }).close()).rejects.toThrow("a broken hook");
});

test("onClose is not called once the pipe has been aborted", async () => {
  const onClose = vi.fn();
  const pipe = ScriptedPipe.new({ onClose });
  insideACallback(() => {
    void pipe.close();
    void pipe.abort();
  });
  await pipe.done;
  expect(onClose).not.toHaveBeenCalled();
});

test("a function's result for an output that its pipe has ended fails the pipe, and the item gets a nak", async () => {
  class HungUp extends Pipe<number, number> {
    static after(prev: TrackedSource<number>) {
      const pipe = new HungUp({ onDrop() {} }, { role: "duplex" }).follow(prev);
      pipe.end();
      return pipe;
    }
    readonly #calls = this.calls((n) => n, {});
    protected onItem(item: Item<number, number>) {
      this.#calls.start(item);
    }
  }
  const source = TrackedSource.from([1]);
  await expect(HungUp.after(source).done).rejects.toThrow("emitted a value after its output had ended");
  expect(source.outcomes).toEqual([["nak"]]);
});

test("an alarm does not ring before its time, though the clock's timer fires early", async () => {
  const time = new VirtualClock();
  const hasty: Clock = {
    now: () => time.now(),
    wallTime: () => time.wallTime(),
    setTimer: (callback, delay) => time.setTimer(callback, Math.min(delay, 40)),
  };
  const rang: number[] = [];
  const pipe = ScriptedPipe.new({ clock: hasty });
  pipe.alarm(() => rang.push(time.now())).set(100);
  await time.advance(200);
  expect(rang).toEqual([100]);
});

describe("inside a callback", () => {
  test("tryReceive gets the item of a pipe that has been woken and has not yet run", async () => {
    const buffer = BufferPipe.new<number>(2);
    await buffer.inChan.send(1);
    const got: unknown[] = [];
    insideACallback(() => {
      buffer.inChan.close();
      got.push(buffer.outChan.tryReceive());
    });
    expect(got).toEqual([{ done: false, value: 1 }]);
    expect(await collect(buffer)).toEqual([]);
  });

  test("tryReceive from the callback's own pipe finds nothing, and does not call it again", async () => {
    const got: unknown[] = [];
    const numbers: GeneratorPipe<number> = GeneratorPipe.new(() => got.push(numbers.outChan.tryReceive()));
    expect(numbers.outChan.tryReceive()).toEqual({ done: false, value: 1 });
    expect(got).toEqual([undefined]);
    await numbers.abort();
  });

  test("a receive from the hook's own pipe is served once the hook has returned", async () => {
    let first: Promise<string> | undefined;
    let sentInHook: number | undefined;
    const pipe = ScriptedPipe.new<string>({
      onItem(item) {
        for (const letter of item.value) item.emitPart(letter);
        item.finish();
        first = pipe.outChan.receive();
        sentInHook = pipe.stats().sent;
      },
    });
    await pipe.inChan.send("abc");
    expect([sentInHook, await first, await collect(pipe, 2)]).toEqual([0, "a", ["b", "c"]]);
  });

  test.each(["drop-oldest", "drop-newest"] as const)(
    "a send to a full queue with %s drops nothing if a receiver has just come",
    async (overflow) => {
      const buffer = BufferPipe.new<number>(1, { overflow });
      await buffer.inChan.send(1);
      let reading: Promise<number[]> | undefined;
      insideACallback(() => {
        reading = collect(buffer);
        buffer.inChan.trySend(2);
        buffer.inChan.close();
      });
      expect(await reading).toEqual([1, 2]);
    },
  );
});

describe("a result that throws when it is asked for its `then`", () => {
  const strict = new Proxy({}, { get: refuse });

  test("drops its item as an error, and the pipe goes on", async () => {
    const onDrop = vi.fn();
    const pipe = ConverterPipe.new((n: number) => (n === 1 ? strict : n), { onDrop });
    await settle();
    expect(await run(pipe, [1, 2])).toEqual([2]);
    expect(onDrop.mock.calls).toEqual([[1, "error", new Error("a broken hook")]]);
  });

  test("from onDrop fails the pipe, and the item gets a nak", async () => {
    const source = TrackedSource.from([1]);
    const pipe = ScriptedPipe.after(source, { onItem: (item) => item.drop("skipped"), onDrop: () => strict });
    await expect(pipe.done).rejects.toThrow("a broken hook");
    expect(source.outcomes).toEqual([["nak"]]);
  });
});
