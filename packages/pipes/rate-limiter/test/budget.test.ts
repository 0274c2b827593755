import { collect, run, settle, TrackedSource } from "@gopipes/testing";
import Bottleneck from "bottleneck";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { RateLimiterPipe } from "../src/index.js";

// bottleneck reads the global timers, so these tests fake those.
beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

async function advance(ms: number) {
  for (let passed = 0; passed < ms; passed++) await vi.advanceTimersByTimeAsync(1).then(settle);
}

function refilled(amount: number) {
  return new Bottleneck({
    reservoir: amount,
    reservoirRefreshAmount: amount,
    reservoirRefreshInterval: 1000,
  });
}

function drawing(budget: Bottleneck, count: number, options = {}) {
  const pipe = RateLimiterPipe.newWithPipeline(TrackedSource.from(Array(count).keys()), Infinity, 1, {
    budget,
    ...options,
  });
  void collect(pipe);
  return pipe;
}

test("pipes that share a budget pass it between them, and no more", async () => {
  const budget = refilled(200);
  const pipes = [drawing(budget, 1000), drawing(budget, 1000), drawing(budget, 1000)];
  const totals: number[] = [];
  await advance(900);
  for (let second = 0; second < 3; second++) {
    totals.push(pipes.reduce((sum, pipe) => sum + pipe.stats().sent, 0));
    await advance(1000);
  }
  expect(totals).toEqual([200, 400, 600]);
  for (const pipe of pipes) expect(pipe.stats().sent).toBeGreaterThan(100);
});

test("one pipe can use it all, in few calls", async () => {
  const budget = refilled(1000);
  const draws = vi.spyOn(budget, "incrementReservoir");
  const pipe = drawing(budget, 5000);
  await advance(900);
  expect(pipe.stats()).toMatchObject({ sent: 1000, waitingOn: "tokens" });
  expect(draws.mock.calls.length).toBeLessThan(20);
});

test("a cost larger than the reservoir is saved up for", async () => {
  const pipe = drawing(refilled(2), 1, { cost: () => 5 });
  await advance(2900);
  expect(pipe.stats().sent).toBe(1);
});

test("a pipe that polices drops what the budget cannot pay for", async () => {
  const pipe = drawing(refilled(3), 10, { whenLimited: "drop" });
  await advance(900);
  expect(pipe.stats()).toMatchObject({ sent: 3, droppedBy: { limited: 7 } });
});

test("an aborted pipe leaves no claim on the budget", async () => {
  const budget = refilled(2);
  const pipe = drawing(budget, 10);
  await advance(500);
  await pipe.abort();
  await advance(1000);
  vi.useRealTimers();
  expect(await budget.currentReservoir()).toBe(2);
});

test("a limiter with no reservoir fails the pipe, and says why", async () => {
  vi.useRealTimers();
  const pipe = RateLimiterPipe.new(1, 1, { budget: new Bottleneck({ minTime: 5 }), onDrop() {} });
  await expect(run(pipe, [1])).rejects.toThrow("a bottleneck limiter with a reservoir");
});
