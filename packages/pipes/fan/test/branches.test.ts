import { BufferPipe } from "@gopipes/buffer";
import { ConverterPipe, SKIP } from "@gopipes/converter";
import type { Pipeline } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe, NullConsumePipe } from "@gopipes/null-consume";
import { collect, conformance, feed, settle, TrackedSource } from "@gopipes/testing";
import { describe, expect, expectTypeOf, test, vi } from "vitest";
import { BroadcastPipe, MergePipe, RoutePipe } from "../src/index.js";

describe.each([
  [
    "BroadcastPipe",
    (prev: Pipeline<number>, options = {}) => {
      const pipe = BroadcastPipe.newWithPipeline(prev, options);
      return { pipe, branch: pipe.branch(options) };
    },
  ],
  [
    "RoutePipe",
    (prev: Pipeline<number>, options = {}) => {
      const pipe = RoutePipe.newWithPipeline(prev, () => "only", options);
      return { pipe, branch: pipe.branch("only", options) };
    },
  ],
])("%s", (_, make) => {
  const seen = new WeakMap<object, number[]>();
  test.each(
    conformance({
      create(prev: Pipeline<number>, options) {
        const { pipe, branch } = make(prev, options);
        const own: number[] = [];
        seen.set(pipe, own);
        ConsumePipe.newWithPipeline(branch, (n) => own.push(n)).done.catch(() => {});
        return pipe;
      },
      item: (index) => index,
      written: (pipe) => seen.get(pipe) ?? [],
    }),
  )("itself: $name", ({ run }) => run());
});

describe("a broadcast", () => {
  function twoBranches<T>(source: Pipeline<T>, second = {}) {
    const hub = BroadcastPipe.newWithPipeline(source, { onDrop() {} });
    return { hub, a: hub.branch({ onDrop() {} }), b: hub.branch({ onDrop() {}, ...second }) };
  }

  test("gives every item to each branch, at the pace of the slowest", async () => {
    const source = GeneratorPipe.from(Array(50).keys());
    const { a, b } = twoBranches(source, { size: 3 });
    const fast = collect(a);
    await settle();
    expect(source.stats().sent).toBe(4);
    expect([await collect(b), await fast]).toEqual([[...Array(50).keys()], [...Array(50).keys()]]);
  });

  test("is not held back by a branch that may drop", async () => {
    const { a, b } = twoBranches(GeneratorPipe.from(Array(50).keys()), { size: 2, overflow: "drop-oldest" });
    expect(await collect(a)).toHaveLength(50);
    expect(await collect(b)).toEqual([48, 49]);
    expect(b.stats().droppedBy).toEqual({ overflow: 48 });
  });

  test("holds its first item until it has a branch, and gives up at close() if it gets none", async () => {
    const hub = BroadcastPipe.newWithPipeline(GeneratorPipe.from([1, 2]));
    await settle();
    expect(() => hub.branch({ size: 0 })).toThrow("Branch size must be an integer of 1 or more, got 0");
    expect(await collect(hub.branch())).toEqual([1, 2]);
    expect(await collect(hub.branch())).toEqual([]);

    const lonely = BroadcastPipe.new<number>({ onDrop() {} });
    await lonely.inChan.send(1);
    expect((await lonely.close()).undelivered).toBe(1);
  });

  test("acks when all branches have, and naks if one does", async () => {
    const source = TrackedSource.from([1, 2]);
    const { a, b } = twoBranches(source, { size: 2 });
    await collect(a, 2);
    expect(source.outcomes).toEqual([[], []]);
    await collect(b, 1);
    await b.abort();
    expect(source.outcomes).toEqual([["ack"], ["nak"]]);
  });

  test("close() on one branch closes the source, and every branch drains", async () => {
    const source = BufferPipe.new<number>(5);
    const { a, b } = twoBranches(source);
    await feed(source, [1, 2, 3, 4]);
    expect(await a.close()).toMatchObject({ undelivered: 0, unread: 4 });
    expect(await b.done).toMatchObject({ undelivered: 0, unread: 4 });
  });

  test("abort() on one branch leaves the others running, and on the last stops the source", async () => {
    const source = GeneratorPipe.new(() => 1);
    const { a, b } = twoBranches(source);
    await settle();
    await a.abort();
    expect(await collect(b, 10)).toHaveLength(10);
    await b.abort();
    expect(source.stats().waitingOn).toBe("nothing");
  });

  test("a failure in one branch stops the source, and reaches the other branch", async () => {
    const source = GeneratorPipe.from(["1", "{"]);
    const { a, b } = twoBranches(source);
    const strict = ConverterPipe.newWithPipeline(a, (text) => JSON.parse(text), {
      onError: "fail",
      onDrop() {},
    });
    const ends = [NullConsumePipe.newWithPipeline(strict).done, NullConsumePipe.newWithPipeline(b).done];
    expect(await Promise.allSettled(ends)).toEqual(
      Array(2).fill({ status: "rejected", reason: expect.any(SyntaxError) }),
    );
  });

  test("that is merged again is reported, closed and aborted as one chain", async () => {
    for (const end of ["close", "abort"] as const) {
      const { a, b } = twoBranches(GeneratorPipe.new(() => 1));
      const merged = MergePipe.newWithPipeline([a, b]);
      await collect(merged, 5);
      const { stages } = await merged[end]();
      expect(stages.map(({ name }) => name)).toEqual([
        "GeneratorPipe",
        "BroadcastPipe",
        "Branch",
        "Branch",
        "MergePipe",
      ]);
      expect(stages.filter(({ waitingOn }) => waitingOn !== "nothing")).toEqual([]);
    }
  });
});

describe("a route", () => {
  test("gives each item to the branch that is named, and reports one with no branch", async () => {
    const onDrop = vi.fn();
    const source = TrackedSource.from([0, 1, 2, 3, -1]);
    const route = (n: number) => (n === 0 ? SKIP : n < 0 ? "negative" : n % 2 ? "odd" : "even");
    const router = RoutePipe.newWithPipeline(source, route, { onDrop });
    expectTypeOf(router).toEqualTypeOf<RoutePipe<number, "negative" | "odd" | "even">>();
    const outputs = Promise.all([collect(router.branch("odd")), collect(router.branch("even"))]);
    expect(() => router.branch("odd")).toThrow('already has a branch for "odd"');
    expect(await outputs).toEqual([[1, 3], [2]]);
    expect(onDrop).toHaveBeenLastCalledWith(-1, "error", new Error('there is no branch for "negative"'));
    expect(source.outcomes.flat()).toEqual(["ack", "ack", "ack", "ack", "reject"]);
  });

  test("naks the items of a branch that has been aborted, and serves the rest", async () => {
    const source = TrackedSource.from([1, 2]);
    const router = RoutePipe.newWithPipeline(source, (n) => n, { onDrop() {} });
    const [one, two] = [router.branch(1), router.branch(2)];
    void one.abort();
    expect(await collect(two)).toEqual([2]);
    expect(source.outcomes).toEqual([["nak"], ["ack"]]);
  });
});
