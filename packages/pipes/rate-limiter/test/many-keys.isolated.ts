import { Session } from "node:inspector/promises";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { passKeys, SUBJECTS } from "./many-keys.js";

// V8 counts each run of a block of code, so work is measured with no clock, and a loop over the keys would show.
const session = new Session();
beforeAll(async () => {
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
});
afterAll(() => session.disconnect());

/** In the keyed pipes and their queues, since the last call. */
async function blocksRun() {
  const { result } = await session.post("Profiler.takePreciseCoverage");
  return result
    .filter(({ url }) => /(rate-limiter|batch)\/src\/|src\/(schedule|keyed-queue|fifo)/.test(url))
    .flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges))
    .reduce((sum, { count }) => sum + count, 0);
}

describe.each(Object.entries(SUBJECTS))("%s", (_, subject) => {
  test("keeps no more than its bounds, however many keys pass", async () => {
    const sizes: number[] = [];
    const stats = await passKeys(subject, 5000, 100, ({ held, keys = 0 }) => sizes.push(held, keys));
    expect(stats).toMatchObject({ processed: 10_000, dropped: 0 });
    expect(Math.max(...sizes)).toBeGreaterThanOrEqual(99);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(200);
  });

  test("does about as much for each key when it holds 30 times as many", async () => {
    const workPerKey = async (count: number, bound: number) => {
      await blocksRun();
      await passKeys(subject, count, bound);
      return (await blocksRun()) / count;
    };
    const few = await workPerKey(500, 50);
    expect(few).toBeGreaterThan(10);
    expect(await workPerKey(5000, 1500)).toBeLessThan(1.5 * few);
  });
});
