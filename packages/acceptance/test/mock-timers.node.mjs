// Run by `node --test`, against the built packages.
import assert from "node:assert/strict";
import { describe, mock, test } from "node:test";
import {
  BatchPipe,
  OnlyOncePipe,
  RateLimiterPipe,
  RetryPipe,
  systemClock,
  ticker,
  timeout,
  trySelect,
} from "../../../dist/index.js";
import { feed, settle } from "../../../dist/testing/index.js";

const SETUPS = {
  "every API": undefined,
  "setTimeout alone": { apis: ["setTimeout"] },
  "setTimeout and Date": { apis: ["setTimeout", "Date"], now: Date.UTC(2030, 0) },
};

/** Reads `source` in the background. The result moves the time on, and gives what has come since its last call. */
function reading(t, source) {
  const seen = [];
  void (async () => {
    for await (const value of source) seen.push(value);
  })();
  return async (ms) => {
    await settle();
    t.mock.timers.tick(ms);
    await settle();
    return seen.splice(0);
  };
}

for (const [name, options] of Object.entries(SETUPS)) {
  const mocked = (title, run) =>
    void test(title, (t) => {
      t.mock.timers.enable(options);
      return run(t);
    });

  void describe(`with ${name}`, () => {
    mocked("a batch leaves at its maxWait", async (t) => {
      const batch = BatchPipe.new(10, { maxWait: 60_000 });
      const after = reading(t, batch);
      await feed(batch, ["a", "b"]);
      assert.deepEqual([await after(59_999), await after(1)], [[], [["a", "b"]]]);
      await batch.close();
    });

    mocked("an item with no ack is sent again, and then expires", async (t) => {
      const retry = RetryPipe.new({ retryTime: 60_000, expireTime: 90_000, onDrop() {} });
      const after = reading(t, retry);
      await feed(retry, ["a"]);
      assert.deepEqual([await after(59_999), await after(1), await after(30_000)], [["a"], ["a"], []]);
      assert.deepEqual(retry.stats().droppedBy, { expired: 1 });
      await retry.close();
    });

    mocked("a rate limiter gains tokens, whether or not an item waits", async (t) => {
      const limiter = RateLimiterPipe.new(0.1, 2);
      const after = reading(t, limiter);
      await feed(limiter, [1, 2, 3]);
      assert.deepEqual([await after(9_999), await after(1), await after(20_000)], [[1, 2], [3], []]);
      await feed(limiter, [4, 5]);
      assert.deepEqual(await after(0), [4, 5]);
      await limiter.close();
    });

    mocked("a rate that is no whole number of milliseconds is kept", async (t) => {
      const limiter = RateLimiterPipe.new(30, 1);
      const after = reading(t, limiter);
      void feed(limiter, Array(7).keys());
      let passed = 0;
      for (let ms = 0; ms < 201; ms++) passed += (await after(1)).length;
      assert.equal(passed, 7);
      await limiter.close();
    });

    mocked("a key is forgotten at its forgetTime", async (t) => {
      const once = OnlyOncePipe.new(60_000);
      const after = reading(t, once);
      const passes = async (ms) => {
        await after(ms);
        await feed(once, ["a"]);
        return (await after(0)).length;
      };
      assert.deepEqual([await passes(0), await passes(59_999), await passes(1)], [1, 0, 1]);
      await once.close();
    });

    mocked("a ticker ticks, and a timeout that nobody waits on comes due", async (t) => {
      const late = timeout(2_000);
      const after = reading(t, ticker(1_000));
      assert.deepEqual([(await after(999)).length, (await after(1)).length], [0, 1]);
      assert.equal(trySelect({ late }), undefined);
      assert.equal((await after(1_000)).length, 1);
      assert.equal(trySelect({ late })?.key, "late");
    });

    mocked("a timer for a sliver of a millisecond does not ring before time has passed", (t) => {
      const ring = t.mock.fn();
      systemClock.setTimer(ring, 1e-9);
      t.mock.timers.tick(0);
      assert.equal(ring.mock.callCount(), 0);
      t.mock.timers.tick(1);
      assert.equal(ring.mock.callCount(), 1);
    });

    void test("the clock never goes back as the mocks come, are set back and go", () => {
      const times = [];
      for (let round = 0; round < 2; round++) {
        times.push(systemClock.now());
        mock.timers.enable(options);
        times.push(systemClock.now());
        mock.timers.tick(3_600_000);
        times.push(systemClock.now());
        mock.timers.setTime(0);
        times.push(systemClock.now());
        mock.timers.reset();
      }
      times.push(systemClock.now());
      assert.deepEqual(
        times,
        times.toSorted((a, b) => a - b),
      );
    });
  });
}

void test("the wall clock does not move the clock", (t) => {
  t.mock.timers.enable({ apis: ["Date"] });
  const before = systemClock.now();
  t.mock.timers.setTime(Date.UTC(2100, 0));
  assert.ok(systemClock.now() - before < 60_000);
});

void test("real time passes again after the mocks", async () => {
  const before = systemClock.now();
  await new Promise((resolve) => void systemClock.setTimer(resolve, 5));
  assert.ok(systemClock.now() > before);
});

void test("a spy on the real setTimeout sees no call when the clock is read", (t) => {
  const spy = t.mock.method(globalThis, "setTimeout");
  systemClock.now();
  assert.equal(spy.mock.callCount(), 0);
});

void test("a copy that is loaded under the mocks still gets its turns of the event loop", async (t) => {
  t.mock.timers.enable();
  const { nextTurn } = await import("../../../dist/channel/turn.js?mocked");
  assert.equal(await nextTurn(), undefined);
});
