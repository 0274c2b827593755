import { mock } from "node:test";
import { afterEach, describe, expect, test, vi } from "vitest";
import { systemClock } from "../src/index.js";

afterEach(() => {
  mock.timers.reset();
  vi.useRealTimers();
});

test.each([
  [-5, 0],
  [0, 0],
  [1e-9, 1],
  [1.2, 2],
])("a timer of %d ms rings after %d", (delay, whole) => {
  vi.useFakeTimers({ now: 0 });
  const rang: number[] = [];
  systemClock.setTimer(() => rang.push(Date.now()), delay);
  vi.runAllTimers();
  expect(rang).toEqual([whole]);
});

describe("under node:test's mock timers", () => {
  const HOUR = 3_600_000;

  test("the clock moves exactly as far as they do", () => {
    mock.timers.enable({ apis: ["setTimeout"] });
    const start = systemClock.now();
    const elapsed = [0, 1, HOUR].map((ms) => (mock.timers.tick(ms), systemClock.now() - start));
    expect(elapsed).toEqual([0, 1, HOUR + 1]);
  });

  test("the clock does not go back when they are turned off, or on again", () => {
    const times: number[] = [];
    for (let round = 0; round < 2; round++) {
      mock.timers.enable({ apis: ["setTimeout"] });
      times.push(systemClock.now());
      mock.timers.tick(HOUR);
      times.push(systemClock.now());
      mock.timers.reset();
      times.push(systemClock.now());
    }
    expect(times).toEqual([...times].sort((a, b) => a - b));
  });
});

test("under mock timers that do not show their time, the clock keeps the real time", () => {
  const before = systemClock.now();
  const { "bound #createTimer": createTimer } = { "bound #createTimer": () => 0 };
  vi.stubGlobal("setTimeout", createTimer);
  const during = systemClock.now();
  vi.unstubAllGlobals();
  expect(during).toBeGreaterThanOrEqual(before);
  expect(during).toBeLessThanOrEqual(systemClock.now());
});

test("though the package was loaded under fake timers, a busy loop lets the event loop turn", async () => {
  const realSetImmediate = setImmediate;
  vi.useFakeTimers({ toFake: ["setImmediate"] });
  vi.resetModules();
  const { Channel } = await import("../src/index.js");
  const channel = new Channel<number>(1);
  let turns = 0;
  const count = () => {
    if (++turns < 3) realSetImmediate(count);
  };
  realSetImmediate(count);
  for (let i = 0; turns < 3 && i < 5_000_000; i++) {
    await channel.send(i);
    await channel.receive();
  }
  expect(turns).toBe(3);
});
