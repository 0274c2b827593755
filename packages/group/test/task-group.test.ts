import { AsyncLocalStorage } from "node:async_hooks";
import { getEventListeners, once } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import { inspect } from "node:util";
import { runs } from "@gopipes/test-support/runs";
import { settle, VirtualClock } from "@gopipes/testing";
import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { TaskGroup } from "../src/index.js";

const HOUR = 3_600_000;
let clock: VirtualClock;
let warnings: string[];
const record = ({ message }: Error) => warnings.push(message);

beforeEach(() => {
  [clock, warnings] = [new VirtualClock(), []];
  process.on("warning", record);
});

afterEach(async () => {
  await clock.advance(HOUR);
  process.off("warning", record);
  expect(warnings).toEqual([]);
});

const failing = (ms: number, error: unknown) => () => clock.sleep(ms).then(() => Promise.reject(error));
const untilAborted = (signal: AbortSignal) => delay(HOUR, undefined, { signal });

/** How and when `waiting` settles, if time is left to run. */
async function outcomeOf(waiting: Promise<void>) {
  const outcome = waiting.then(
    () => ({ at: clock.now() }),
    (error: unknown) => ({ at: clock.now(), error }),
  );
  await clock.advance(HOUR);
  return outcome;
}

test("tasks start in order as there is room, and wait resolves when the last has ended", async () => {
  const [group, starts] = [new TaskGroup({ limit: 2 }), [] as number[]];
  for (const ms of [30, 10, 10, 50]) void group.go(() => (starts.push(clock.now()), clock.sleep(ms)));
  await settle();
  expect(inspect(group)).toBe("TaskGroup { limit: 2, running: 2, waiting: 2, skipped: 0, aborted: false }");
  expect([await outcomeOf(group.wait()), starts]).toEqual([{ at: 70 }, [0, 0, 10, 20]]);
});

test("the first error aborts the rest and skips what waits, and comes once all have ended", async () => {
  const [group, never] = [new TaskGroup({ limit: 3 }), vi.fn()];
  const tasks = [failing(10, "first"), untilAborted, () => clock.sleep(40), never];
  const started = tasks.map((task) => group.go(task));
  expect(await outcomeOf(group.wait())).toEqual({ at: 40, error: "first" });
  expect([...(await Promise.all(started)), await group.go(never)]).toEqual([true, true, true, false, false]);
  expect([group.signal.reason, group.stats().skipped, never.mock.calls]).toEqual(["first", 2, []]);
  await expect(group.wait()).rejects.toBe("first");
});

test.each([new Error("at once"), undefined])(
  "a task that throws %s at once fails the group",
  async (error) => {
    const [group, never] = [new TaskGroup(), vi.fn()];
    void group.go(() => {
      throw error;
    });
    void group.go(never);
    await expect(group.wait()).rejects.toBe(error);
    expect(never).not.toHaveBeenCalled();
  },
);

test("later errors are kept, apart from those that only echo the abort", async () => {
  const group = new TaskGroup();
  const rethrowing = (signal: AbortSignal) => once(signal, "abort").then(() => signal.throwIfAborted());
  for (const task of [failing(20, "second"), failing(10, "first"), untilAborted, rethrowing])
    void group.go(task);
  expect([await outcomeOf(group.wait()), group.errors]).toEqual([
    { at: 20, error: "first" },
    ["first", "second"],
  ]);
});

test("an AbortError from a signal of the task's own is an error", async () => {
  const group = new TaskGroup();
  void group.go(() => untilAborted(AbortSignal.abort()));
  await expect(group.wait()).rejects.toMatchObject({ name: "AbortError" });
  expect(group.errors).toHaveLength(1);
});

test.each([
  ["gives up", [untilAborted], { at: 0, error: "enough" }],
  ["is skipped", [() => clock.sleep(5), () => {}], { at: 5, error: "enough" }],
  ["fails in its clean-up", [failing(5, "broken"), () => {}], { at: 5, error: "broken" }],
  ["returns", [(signal: AbortSignal) => once(signal, "abort")], { at: 0 }],
])("after an abort, wait tells if a task %s", async (_, tasks, outcome) => {
  const controller = new AbortController();
  const group = new TaskGroup({ limit: 1, signal: controller.signal });
  for (const task of tasks) void group.go(task);
  await settle();
  controller.abort("enough");
  expect(await outcomeOf(group.wait())).toEqual(outcome);
});

test("with a signal that is already aborted, nothing runs", async () => {
  const group = new TaskGroup({ signal: AbortSignal.abort("enough") });
  expect([group.signal.reason, group.tryGo(vi.fn()), await group.go(vi.fn())]).toEqual([
    "enough",
    false,
    false,
  ]);
  await expect(group.wait()).rejects.toBe("enough");
});

test("awaiting go keeps one task waiting at most, and an endless producer learns of a failure", async () => {
  const group = new TaskGroup({ limit: 3 });
  let [made, mostWaiting] = [0, 0];
  const task = async () => {
    await clock.sleep(10);
    mostWaiting = Math.max(mostWaiting, group.stats().waiting);
    if (clock.now() === 50) throw new Error("full");
  };
  const producing = (async () => {
    while (await group.go(task)) made++;
    await group.wait();
  })();
  expect(await outcomeOf(producing)).toMatchObject({ at: 50, error: { message: "full" } });
  expect([made, mostWaiting]).toEqual([15, 1]);
});

test("an endless producer lets timers run, before an abort and after it", async () => {
  const group = new TaskGroup({ limit: 2 });
  const state = { rang: false };
  setTimeout(() => (group.abort(), setTimeout(() => (state.rang = true))));
  while (!state.rang) await group.go(() => {});
  expect(group.stats().skipped).toBeGreaterThan(0);
});

test("tryGo takes a task only while there is room", async () => {
  const group = new TaskGroup({ limit: 2 });
  const tryOne = () => group.tryGo(() => clock.sleep(10));
  expect([tryOne(), tryOne(), tryOne()]).toEqual([true, true, false]);
  await clock.advance(10);
  expect(tryOne()).toBe(true);
});

test("wait covers the tasks that tasks add", async () => {
  const group = new TaskGroup({ limit: 1 });
  const visit = (depth: number) => async () => {
    await clock.sleep(1);
    if (depth < 3) for (const _branch of "lr") void group.go(visit(depth + 1));
  };
  void group.go(visit(0));
  expect(await outcomeOf(group.wait())).toEqual({ at: 15 });
});

test("an abort frees a task that waits for room in its own group", async () => {
  const group = new TaskGroup({ limit: 1 });
  void group.go(() => group.go(() => {}));
  await settle();
  group.abort("stuck");
  await expect(group.wait()).rejects.toBe("stuck");
});

test("a group can be used again after wait, and listens to the outer signal only until each wait ends", async () => {
  const controller = new AbortController();
  const listeners = () => getEventListeners(controller.signal, "abort").length;
  const group = new TaskGroup({ signal: controller.signal });
  void group.go(() => {});
  await group.wait();
  expect([listeners(), group.signal.aborted]).toEqual([0, false]);
  await group.go(untilAborted);
  controller.abort("enough");
  await expect(group.wait()).rejects.toBe("enough");
  expect(listeners()).toBe(0);
});

test("many groups can share a signal, and many tasks the group's, with no warning of a leak", async () => {
  const controller = new AbortController();
  const groups = Array.from({ length: 20 }, () => new TaskGroup({ signal: controller.signal }));
  for (const group of groups) for (let i = 0; i < 20; i++) await group.go((signal) => once(signal, "abort"));
  controller.abort();
  await Promise.all(groups.map((group) => group.wait()));
  expect(groups.map((group) => group.stats().running)).toEqual(Array(20).fill(0));
});

test("each task runs in the context of its own go", async () => {
  const [storage, group, seen] = [
    new AsyncLocalStorage<string>(),
    new TaskGroup({ limit: 1 }),
    [] as unknown[],
  ];
  const task = async () => void seen.push(storage.getStore());
  for (const name of ["a", "b"]) void storage.run(name, () => group.go(task));
  void group.go(task);
  await group.wait();
  expect(seen).toEqual(["a", "b", undefined]);
});

test("an error gets one warning if nobody has called wait a second later", async () => {
  const [forgotten, late] = [new TaskGroup({ clock }), new TaskGroup({ clock })];
  for (const ms of [0, 1]) void forgotten.go(failing(ms, new Error("unheard")));
  void late.go(failing(0, "heard"));
  await clock.advance(999);
  await expect(late.wait()).rejects.toBe("heard");
  await clock.advance(HOUR);
  expect(warnings.splice(0)).toEqual(["A TaskGroup failed, and nothing awaits its wait(): unheard"]);
});

test("a throw in an await using block aborts the tasks, waits for them and comes out as it is", async () => {
  const leave = async () => {
    await using group = new TaskGroup();
    for (const task of [untilAborted, () => clock.sleep(10)]) await group.go(task);
    throw "left";
  };
  expect(await outcomeOf(leave())).toEqual({ at: 10, error: "left" });
  expect(warnings.splice(0)).toEqual([expect.stringContaining("aborted its unfinished tasks (2)")]);
});

test.each([true, false])("a task's error leaves an await using block once (with wait: %s)", async (waits) => {
  const leave = async () => {
    await using group = new TaskGroup({ clock });
    void group.go(failing(1, "broken"));
    await (waits ? group.wait() : clock.sleep(1).then(() => clock.sleep(1)));
  };
  expect(await outcomeOf(leave())).toMatchObject({ error: "broken" });
});

test("under random failures and aborts, each task runs or is skipped, within the limit", async () => {
  const tasks = fc.array(fc.record({ ms: fc.nat(4), fails: fc.nat(9).map((n) => n === 9) }), {
    maxLength: 12,
  });
  const property = fc.asyncProperty(
    fc.integer({ min: 1, max: 4 }),
    tasks,
    fc.nat(30),
    async (limit, plan, abortAt) => {
      const group = new TaskGroup({ limit, clock });
      const seen = { running: 0, most: 0, ran: 0, late: 0, thrown: [] as number[] };
      const cancel = clock.setTimer(() => group.abort("enough"), abortAt);
      const answers = plan.map(({ ms, fails }, id) =>
        group.go(async (signal) => {
          seen.ran++;
          seen.late += Number(signal.aborted);
          seen.most = Math.max(seen.most, ++seen.running);
          await clock.sleep(ms);
          seen.running--;
          if (fails) throw (seen.thrown.push(id), id);
        }),
      );
      const ending = group.wait().finally(() => (cancel(), expect(seen.running).toBe(0)));
      const { error } = { error: undefined, ...(await outcomeOf(ending)) };
      expect(error).toBe(seen.thrown[0] ?? (seen.ran < plan.length ? "enough" : undefined));
      expect(await Promise.all(answers)).toEqual(plan.map((_, id) => id < seen.ran));
      expect(group.stats()).toEqual({ running: 0, waiting: 0, skipped: plan.length - seen.ran });
      expect([group.errors, seen.late, seen.most]).toEqual([seen.thrown, 0, Math.min(limit, plan.length)]);
    },
  );
  await fc.assert(property, { seed: 20261224, numRuns: runs(300) });
});

test("a bad argument is refused by name", () => {
  expect(() => new TaskGroup({ limit: 0 })).toThrow(
    "TaskGroup limit must be an integer of 1 or more, or Infinity, got 0",
  );
  expect(() => new TaskGroup({ signal: new AbortController() as never })).toThrow("TaskGroup signal must be");
  expect(() => new TaskGroup({ clock: Date as never })).toThrow("TaskGroup clock must be");
  expect(() => new TaskGroup(8 as never)).toThrow("TaskGroup options must be an object, got 8");
  expect(() => new TaskGroup().go(Promise.resolve() as never)).toThrow("TaskGroup task must be a function");
});

test("an option that it does not have gets a warning, as it would leave the tasks without a limit", () => {
  const warning = vi.spyOn(process, "emitWarning").mockImplementationOnce(() => {});
  new TaskGroup({ limt: 2 } as never).abort();
  expect(warning.mock.lastCall?.[0]).toBe(
    'TaskGroup has no option "limt", and ignores it. The nearest is "limit".',
  );
  warning.mockRestore();
});
