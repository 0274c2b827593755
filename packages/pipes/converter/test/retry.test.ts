import { AsyncLocalStorage } from "node:async_hooks";
import { TrackedSource, VirtualClock } from "@gopipes/testing";
import pLimit from "p-limit";
import { expect, onTestFinished, test, vi } from "vitest";
import { ConverterPipe } from "../src/index.js";
import { fail, timeline } from "./timeline.js";

test.each([
  ["throws", (attempt: number) => (attempt < 3 ? fail() : attempt)],
  ["rejects", async (attempt: number) => (attempt < 3 ? fail() : attempt)],
])("a call that %s is made again, with attempts counted from 1", async (_, fn) => {
  const { clock, pipe, calls, results } = timeline("a", (_item, { attempt }) => fn(attempt), {
    retry: { attempts: 5, delay: 10 },
  });
  await clock.advance(5);
  expect(pipe.stats()).toMatchObject({ held: 1, retries: 0, waitingOn: "retry" });
  await clock.advance(100);
  expect([calls, results]).toEqual([["a@0", "a@10", "a@20"], ["3@20"]]);
  expect(pipe.stats()).toMatchObject({ processed: 1, dropped: 0, retries: 2 });
});

test("without retry, each call is attempt 1, and the stats have no retries", async () => {
  const { clock, pipe, results } = timeline("a", (_, { attempt }) => attempt, {});
  await clock.advance(1);
  expect(results).toEqual(["1@0"]);
  expect(pipe.stats()).not.toHaveProperty("retries");
});

test.each([
  [1, 1],
  [5, 5],
  [{}, 3],
])("with retry %j, the error of attempt %i is the item's", async (retry, last) => {
  const { clock, drops } = timeline("a", (_, { attempt }) => fail(`no. ${attempt}`), { retry });
  await clock.advance(60_000);
  expect(drops).toEqual([expect.stringContaining(`a Error: no. ${last}@`)]);
});

test.each([
  [0, [100, 200, 400, 800, 1600, 3200, 6400, 12_800, 25_600, 30_000, 30_000]],
  [1, [50, 100, 200, 400, 800, 1600, 3200, 6400, 12_800, 15_000, 15_000]],
])("by default the wait doubles from 100 ms to 30 s, less up to half: chance %i", async (chance, waits) => {
  const random = vi.spyOn(Math, "random").mockReturnValue(chance);
  onTestFinished(() => random.mockRestore());
  const { clock, calls } = timeline("a", () => fail(), { retry: 12 });
  await clock.advance(200_000);
  const times = calls.map((call) => Number(call.slice(2)));
  expect(times.slice(1).map((time, at) => time - times[at]!)).toEqual(waits);
});

test.each([
  ["at once", (error: unknown) => String(error).includes("503")],
  ["in a promise", async (error: unknown) => String(error).includes("503")],
])("an error that `when` refuses %s is not retried", async (_, when) => {
  const { clock, calls, drops } = timeline([404, 503], (status) => fail(String(status)), {
    retry: { attempts: 2, when, delay: 7 },
  });
  await clock.advance(100);
  expect([calls, drops]).toEqual([
    ["404@0", "503@0", "503@7"],
    ["404 Error: 404@0", "503 Error: 503@7"],
  ]);
});

test("`delay` gets the attempt and its error, and is not asked after the last", async () => {
  const delay = vi.fn((attempt: number, error: unknown) => attempt * Number((error as Error).message));
  const { clock, calls } = timeline("a", () => fail("1000"), { retry: { attempts: 3, delay } });
  await clock.advance(60_000);
  expect([calls, delay.mock.calls.length]).toEqual([["a@0", "a@1000", "a@3000"], 2]);
});

test.each([
  [undefined, 100, 0],
  [null, 100, 0],
  [-5, 0, 0],
  [NaN, 100, 1],
  [Infinity, 100, 1],
  ["5", 100, 1],
])("a delay of %s costs no item: it waits %i ms, with %i warnings", async (given, wait, count) => {
  const random = vi.spyOn(Math, "random").mockReturnValue(0);
  const warnings = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => [random, warnings].forEach((spy) => spy.mockRestore()));
  const { clock, results } = timeline("ab", (item, { attempt }) => (attempt === 1 ? fail() : item), {
    retry: { delay: () => given as number },
  });
  await clock.advance(1000);
  expect(results).toEqual([`a@${wait}`, `b@${2 * wait}`]);
  expect(warnings).toHaveBeenCalledTimes(count);
});

test.each(["when", "delay"])("a throw in `%s` is the item's error", async (name) => {
  const { clock, drops } = timeline("a", () => fail(), { retry: { [name]: () => fail("a bug") } });
  await clock.advance(1000);
  expect(drops).toEqual(["a Error: a bug@0"]);
});

test("an item that waits keeps its place in the order, and its slot", async () => {
  const { clock, calls, results } = timeline(
    "abcd",
    (item, { attempt }) => (item < "c" && attempt === 1 ? fail(item) : item),
    { concurrency: 2, retry: { delay: (_, error) => (String(error).endsWith("a") ? 20 : 10) } },
  );
  await clock.advance(100);
  expect(calls).toEqual(["a@0", "b@0", "b@10", "c@10", "d@10", "a@20"]);
  expect(results).toEqual(["a@20", "b@20", "c@20", "d@20"]);
});

test.each([
  ["a number", () => 2],
  ["a shared limit", () => pLimit(2)],
])("with %s, a failure ends the waits of earlier items, and nothing overtakes them", async (_, limit) => {
  const { clock, calls, results, drops } = timeline(
    "abcd",
    async (item, _context, time) => (await time.sleep(1), item === "b" ? item : fail(item)),
    {
      concurrency: limit(),
      onError: "fail",
      retry: { attempts: Infinity, delay: 50, when: (error) => !String(error).endsWith("c") },
    },
  );
  await clock.advance(10);
  expect(clock.timers).toEqual([]);
  expect([calls, results]).toEqual([["a@0", "b@0", "c@1"], ["Error: c@2"]]);
  expect(drops).toEqual(expect.arrayContaining(["a aborted@2", "b aborted@2", "c Error: c@2"]));
});

test("an abort during a wait naks the item, leaves no timer, and frees a shared slot", async () => {
  const [clock, concurrency, source] = [new VirtualClock(), pLimit(1), TrackedSource.from([1])];
  const fn = vi.fn(() => fail());
  const pipe = ConverterPipe.newWithPipeline(source, fn, { clock, concurrency, retry: Infinity });
  await clock.advance(10);
  await pipe.abort();
  expect(await concurrency(() => clock.timers)).toEqual([]);
  expect([source.outcomes, fn.mock.calls.length]).toEqual([[["nak"]], 1]);
});

test("each attempt runs in the context of its own item's sender, or in the pipe's", async () => {
  const [clock, store, seen] = [new VirtualClock(), new AsyncLocalStorage<string>(), [] as string[]];
  const note = (item: string) => (seen.push(`${item} in ${store.getStore()}`), fail());
  const options = { clock, concurrency: 3, key: () => 1, timeout: 5, retry: { delay: 1 }, onDrop() {} };
  const pipe = store.run("pipe", () => ConverterPipe.new(async (item: string) => note(item), options));
  await clock.advance(1);
  for (const sender of "abc") void store.run(sender, () => pipe.inChan.send(sender));
  await clock.advance(100);
  expect(seen).toHaveLength(9);
  expect(seen.filter((call) => !/^(.) in (\1|pipe)$/.test(call))).toEqual([]);
});
