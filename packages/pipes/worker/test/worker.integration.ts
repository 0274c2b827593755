import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import type { Pipeline } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import { collect, conformance, feed, run, TrackedSource } from "@gopipes/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { convertBatch } from "../src/convert-batch.js";
import { WorkerPipe } from "../src/index.js";
import { load } from "../src/load.js";
import { pack, unpack } from "../src/parcel.js";

const job = (name: string) => new URL(`jobs/${name}.js`, import.meta.url);
const [DOUBLE, OBEY] = [job("double"), job("obey")];

interface Order {
  act?: string;
  value?: unknown;
}

test.each(
  conformance({
    create: (prev: Pipeline<number>, options) =>
      WorkerPipe.newWithPipeline(prev, DOUBLE, { ...options, threads: 1, maxBatch: 2 }),
    item: (index) => index,
    expected: (items) => items.map((n) => n * 2),
    holds: 10,
    badItem: -1,
    patience: 20_000,
    badArguments: {
      moduleUrl: (prev) => WorkerPipe.newWithPipeline(prev, "./double.js"),
      threads: (prev) => WorkerPipe.newWithPipeline(prev, DOUBLE, { threads: 0 }),
      maxBatch: (prev) => WorkerPipe.newWithPipeline(prev, DOUBLE, { maxBatch: 0 }),
      ordered: (prev) => WorkerPipe.newWithPipeline(prev, DOUBLE, { ordered: 0 as never }),
    },
  }),
)("$name", ({ run }) => run());

test("results keep their order across threads", async () => {
  const items = [...Array(5000).keys()];
  const pipe = WorkerPipe.newWithPipeline(GeneratorPipe.from(items), fileURLToPath(DOUBLE), { threads: 2 });
  expect(await collect(pipe)).toEqual(items.map((n) => n * 2));
});

test("quick items cross in batches, up to maxBatch", async () => {
  const pipe = WorkerPipe.newWithPipeline(GeneratorPipe.from(Array(2000)), job("turn"), {
    threads: 1,
    maxBatch: 8,
  });
  const sizes = new Map<unknown, number>();
  for await (const turn of pipe) sizes.set(turn, (sizes.get(turn) ?? 0) + 1);
  expect(Math.max(...sizes.values())).toBe(8);
});

test("unordered, a result passes one that another thread is still working on", async () => {
  const gate = new BroadcastChannel("gate");
  const pipe = WorkerPipe.new<Order, unknown>(OBEY, { threads: 2, ordered: false });
  await feed(pipe, [{ act: "wait", value: "gate" }, { value: "quick" }]);
  expect(await pipe.outChan.receive()).toBe("quick");
  const knocking = setInterval(() => gate.postMessage(0), 10);
  onTestFinished(() => (clearInterval(knocking), gate.close()));
  expect(await run(pipe, [])).toEqual(["gate"]);
});

test("values are copied, and a Buffer stays one", async () => {
  const values = [Buffer.from("abc"), new Map([[1n, new Date(0)]]), undefined, null, new Uint16Array([1, 2])];
  const copies = await run(
    WorkerPipe.new<Order, unknown>(OBEY, { threads: 1 }),
    values.map((value) => ({ value })),
  );
  expect(copies).toStrictEqual(values);
});

test("an item that is skipped, throws or cannot cross costs only itself", async () => {
  const onDrop = vi.fn();
  const bad = [{ act: "skip" }, { act: "throw", value: "text" }, { act: "function" }, { value: () => {} }];
  const good = Array.from({ length: 30 }, (_, value) => ({ value }));
  const source = TrackedSource.from<Order>([...good, ...bad, { value: 30 }]);
  const results = await collect(WorkerPipe.newWithPipeline(source, OBEY, { threads: 1, onDrop }));
  expect(results).toEqual([...Array(31).keys()]);
  const uncloneable = expect.objectContaining({ message: expect.stringContaining("could not be cloned") });
  expect(onDrop.mock.calls).toEqual([
    [bad[0], "filtered", undefined],
    [bad[1], "error", "text"],
    [bad[2], "error", uncloneable],
    [bad[3], "error", uncloneable],
  ]);
  expect(source.outcomes.slice(30, 34).flat()).toEqual(["ack", "reject", "reject", "reject"]);
});

test("an error keeps its class, its fields and the place where it was thrown", async () => {
  const error = await run(WorkerPipe.new(DOUBLE, { threads: 1, onError: "fail" }), [-1]).catch(
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(RangeError);
  expect(error).toMatchObject({ code: "E_NEGATIVE", stack: expect.stringContaining("double.js") });
});

test.each([
  ["a module that is missing", job("missing"), /missing\.js.*second entry point/],
  ["a module that Node cannot load as it is", new URL("../README.md", import.meta.url), /Compile it.*tsx/],
  [
    "a module that throws as it loads",
    new URL("data:text/javascript,oops"),
    /could not load data:.*oops is not defined/,
  ],
  ["a module with no function", job("no-default"), "must be a function"],
  ["a thread that exits", OBEY, "exited with code: 3"],
])("%s fails the pipe, and the item is delivered again", async (_, module, message) => {
  const source = TrackedSource.from([{ act: "exit" }]);
  const pipe = WorkerPipe.newWithPipeline(source, module, { threads: 1, onDrop() {} });
  await expect(pipe.done).rejects.toThrow(message);
  expect(source.outcomes).toEqual([["nak"]]);
});

test("a module that is missing fails the pipe before any item comes", async () => {
  await expect(WorkerPipe.new(job("missing"), { threads: 1 }).done).rejects.toThrow("missing.js");
});

test("a module that was compiled to CommonJS gives its default export", async () => {
  const pipe = WorkerPipe.new(new URL("jobs/compiled.cjs", import.meta.url), { threads: 1 });
  expect(await run(pipe, [1, 2])).toEqual([-1, -2]);
});

test("what a module posts to its parent port is not taken for a result", async () => {
  const pipe = WorkerPipe.new<Order, unknown>(OBEY, { threads: 1 });
  expect(await run(pipe, [{ act: "post", value: 1 }, { value: 2 }])).toEqual([1, 2]);
});

test("a module can ask whether it is the main program, and finds no workerData", async () => {
  // Only the built pipe starts its threads from a URL that names no file.
  const built = new URL("../dist/index.js", import.meta.url).href;
  const program = `
    import { WorkerPipe } from ${JSON.stringify(built)};
    const pipe = WorkerPipe.new(${JSON.stringify(job("also-a-program"))}, { threads: 1 });
    await pipe.inChan.send(1);
    console.log(JSON.stringify(await pipe.outChan.receive()));
    await pipe.close();`;
  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", program]);
  expect(JSON.parse(stdout)).toEqual({ isMain: false });
});

test("a thread that throws between batches fails the pipe", async () => {
  const pipe = WorkerPipe.new<Order, unknown>(OBEY, { threads: 1 });
  await feed(pipe, [{ act: "throw later", value: "stray" }]);
  void pipe.outChan.receive().catch(() => {});
  await expect(pipe.done).rejects.toThrow("stray");
});

test("threads keep the process alive while they work, and not when they are idle", async () => {
  const program = `
    import { WorkerPipe } from ${JSON.stringify(new URL("../dist/index.js", import.meta.url))};
    const pipe = WorkerPipe.new(${JSON.stringify(DOUBLE)}, { threads: 2 });
    await pipe.inChan.send(4);
    console.log(String(await pipe.outChan.receive()));`;
  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", program], {
    timeout: 20_000,
  });
  expect(stdout).toBe("8\n");
});

test("abort() ends a thread that never returns", async () => {
  const pipe = WorkerPipe.new<Order, unknown>(OBEY, { threads: 1 });
  await feed(pipe, [{ value: 1 }, { act: "spin" }]);
  await pipe.outChan.receive();
  expect(await pipe.abort()).toMatchObject({ undelivered: 1 });
});

test("when an error fails the pipe, the rest of its batch gets no call, and no result comes after it", async () => {
  const orders = [{ value: 1 }, { act: "throw", value: "no" }, { value: 3 }];
  const request = { items: pack(orders, () => {}), missing: new Set<number>() };
  expect(
    unpack((await convertBatch(await load(OBEY.href), { ...request, stopsAtError: true })).results),
  ).toEqual([1, undefined, undefined]);

  const many = Array.from({ length: 500 }, (_, value) => ({ act: value === 300 ? "throw" : "pass", value }));
  const results: unknown[] = [];
  const pipe = WorkerPipe.newWithPipeline(GeneratorPipe.from(many), OBEY, { onError: "fail", onDrop() {} });
  await expect(async () => {
    for await (const result of pipe) results.push(result);
  }).rejects.toBe(300);
  expect(results).toEqual([...Array(300).keys()]);
});
