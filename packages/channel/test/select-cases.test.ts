// Signals and promises as cases. Pipelines need the pipes, and are tested in packages/acceptance.
import { getEventListeners } from "node:events";
import { runInNewContext } from "node:vm";
import { expect, expectTypeOf, onTestFinished, test, vi } from "vitest";
import { Channel, select, timeout, trySelect } from "../src/index.js";
import { nextTurn, withResolvers } from "../src/internal.js";

function holding<T>(...values: T[]) {
  const channel = new Channel<T>(Infinity);
  for (const value of values) channel.trySend(value);
  return channel;
}

function thenable<T>(then: (resolve: (value: T | PromiseLike<T>) => void, reject) => void) {
  // oxlint-disable-next-line unicorn/no-thenable -- it is what is tested
  return { then } as PromiseLike<T>;
}

test("each kind of case gives its own type of value", async () => {
  const picked = await select({
    reply: Promise.resolve("yes"),
    maybe: undefined as Promise<Date> | undefined,
    stop: new AbortController().signal,
    pipe: { pipelineChan: new Channel<number>() },
  });
  if (picked.key === "reply") expectTypeOf(picked.value).toEqualTypeOf<string>();
  if (picked.key === "maybe") expectTypeOf(picked.value).toEqualTypeOf<Date>();
  if (picked.key === "stop") expectTypeOf(picked.value).toEqualTypeOf<unknown>();
  if (picked.key === "pipe" && !picked.done) expectTypeOf(picked.value).toEqualTypeOf<number>();
  expect(picked).toEqual({ key: "reply", done: false, value: "yes" });
});

test("a signal is ready from its abort on, with its reason, and the other cases take nothing", async () => {
  const [controller, jobs] = [new AbortController(), new Channel<number>(1)];
  const cases = { jobs, stop: controller.signal };
  expect(trySelect(cases)).toBeUndefined();
  const picking = select(cases);
  controller.abort("enough");
  const stopped = { key: "stop", done: false, value: "enough" };
  expect([trySelect(cases), await select(cases)]).toEqual([stopped, stopped]);
  jobs.trySend(1);
  expect([await picking, jobs.length]).toEqual([stopped, 1]);
});

test("a signal that is both a case and the option rejects", async () => {
  const controller = new AbortController();
  const picking = select({ stop: controller.signal }, controller);
  controller.abort("enough");
  await expect(picking).rejects.toBe("enough");
  expect(getEventListeners(controller.signal, "abort")).toEqual([]);
});

test("many selects share one listener on a signal, and leave none", async () => {
  const [{ signal }, jobs] = [new AbortController(), new Channel<number>()];
  const picking = Array.from({ length: 50 }, () => select({ jobs, signal }));
  expect(getEventListeners(signal, "abort")).toHaveLength(1);
  jobs.close();
  await Promise.all(picking);
  expect(getEventListeners(signal, "abort")).toEqual([]);
});

test(
  "a loop over a pending promise and a signal adds one reaction in all, and leaves the heap flat",
  { tags: "large" },
  async () => {
    const [{ signal }, busy, never] = [new AbortController(), new Channel<number>(), new Promise(() => {})];
    const then = vi.spyOn(never, "then");
    const heapAfter = async (count: number) => {
      for (let i = 0; i < count; i++) {
        trySelect({ never, signal });
        const picking = select({ busy, never, signal });
        busy.trySend(i);
        await picking;
      }
      gc?.();
      return process.memoryUsage().heapUsed;
    };
    const before = await heapAfter(1000);
    expect((await heapAfter(100_000)) - before).toBeLessThan(2_000_000);
    expect(then).toHaveBeenCalledOnce();
  },
);

test("a promise wakes every select that waits on it, and stays ready", async () => {
  const { promise: reply, resolve } = withResolvers<number>();
  const picking = [select({ reply }), select({ reply })];
  resolve(7);
  await reply;
  const picks = [trySelect({ reply }), ...(await Promise.all(picking)), await select({ reply })];
  expect(picks.map((picked) => picked?.value)).toEqual([7, 7, 7, 7]);
});

test("a rejected promise that is picked rejects the select, and no other case commits", async () => {
  const [jobs, { promise: reply, reject }] = [new Channel<number>(), withResolvers()];
  const picking = select({ jobs, reply });
  reject(undefined);
  await expect(picking).rejects.toBeUndefined();
  expect(jobs.trySend(1)).toBe(false);
});

test("a promise that rejects after it has lost keeps its error, and causes no unhandled rejection", async () => {
  const unhandled = vi.fn();
  process.on("unhandledRejection", unhandled);
  onTestFinished(() => void process.off("unhandledRejection", unhandled));
  const { promise: reply, reject } = withResolvers();
  expect((await select({ jobs: holding(1), reply })).key).toBe("jobs");
  reject(new Error("late"));
  await nextTurn();
  expect(unhandled).not.toHaveBeenCalled();
  expect(() => trySelect({ reply })).toThrow("late");
  await expect(select({ reply })).rejects.toThrow("late");
});

class Subclass<T> extends Promise<T> {}

test.each<[string, () => PromiseLike<number>]>([
  ["promise", () => Promise.resolve(1)],
  ["promise of a subclass", () => Subclass.resolve(1)],
  ["promise of another realm", () => runInNewContext("Promise.resolve(1)")],
  ["thenable", () => thenable((resolve) => resolve(1))],
])("a settled %s with priority wins over ready cases, the first time too", async (_, settled) => {
  const [jobs, room] = [holding(2), holding<number>()];
  for (const other of [jobs, room.sending(3), timeout(0), AbortSignal.abort()]) {
    expect(await select({ reply: settled(), other }, { priority: true })).toMatchObject({ value: 1 });
  }
  expect([jobs.length, room.length]).toEqual([1, 0]);
});

test("a select that is aborted while it looks at a new promise takes nothing", async () => {
  const [controller, jobs] = [new AbortController(), holding(1)];
  const picking = select({ jobs, never: new Promise(() => {}) }, controller);
  controller.abort("enough");
  await expect(picking).rejects.toBe("enough");
  expect(jobs.length).toBe(1);
});

test("new promises, signals and channels that are all ready are all picked", async () => {
  const keys = new Set<string>();
  for (let i = 0; i < 200; i++)
    keys.add((await select({ a: holding(1), b: Promise.resolve(), c: AbortSignal.abort() })).key);
  expect(keys).toEqual(new Set(["a", "b", "c"]));
});

test("trySelect sees a settled promise from the microtask after it was first given", async () => {
  const reply = Promise.resolve(1);
  expect(trySelect({ reply })).toBeUndefined();
  await Promise.resolve();
  expect(trySelect({ reply })).toEqual({ key: "reply", done: false, value: 1 });
});

test("a thenable is read as await reads it, and only once", async () => {
  const then = vi.fn((resolve, reject) => (resolve(Promise.resolve(1)), resolve(2), reject(3)));
  const unruly = thenable<number>(then);
  expect([(await select({ unruly })).value, (await select({ unruly })).value]).toEqual([1, 1]);
  expect(then).toHaveBeenCalledOnce();
  const broken = thenable(() => {
    throw new Error("broken");
  });
  await expect(select({ broken })).rejects.toThrow("broken");
});

test("a loop over a settled promise lets timers run", async () => {
  const [reply, state] = [Promise.resolve(), { rang: false }];
  setTimeout(() => (state.rang = true));
  while (!state.rang) await select({ reply });
  expect(state.rang).toBe(true);
});

test.each([null, 5, new AbortController(), new EventTarget(), { pipelineChan: [] }, async () => {}])(
  "%o is refused as a case",
  (odd) => {
    expect(() => trySelect({ odd: odd as never })).toThrow('select case "odd" must be a channel, a pipeline');
  },
);

test("a send that would only drop its value does not overtake a promise that has settled", async () => {
  const onDrop = vi.fn();
  const full = new Channel<number>(0, { overflow: "drop-newest", onDrop });
  const picked = await select({ reply: Promise.resolve(), put: full.sending(1) }, { priority: true });
  expect([picked.key, onDrop.mock.calls]).toEqual(["reply", []]);
});

test("a timeout that has passed is ready at once", () => {
  expect(trySelect({ later: timeout(60_000), now: timeout(0) })?.key).toBe("now");
});

test("a send that finds room commits at once", () => {
  const channel = new Channel<number>(1);
  const keys = [1, 2].map((value) => trySelect({ put: channel.sending(value) })?.key);
  expect([keys, channel.cancel()]).toEqual([["put", undefined], [1]]);
});

test("a send that waits rejects its select when the channel is cancelled", async () => {
  const channel = new Channel<number>();
  const picked = select({ put: channel.sending(1) });
  channel.cancel("enough");
  await expect(picked).rejects.toMatchObject({ name: "ChannelClosedError", cause: "enough" });
});
