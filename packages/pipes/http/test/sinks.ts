import type { DropReason } from "@gopipes/core";
import { until } from "@gopipes/test-support/until";
import { TrackedSource, VirtualClock } from "@gopipes/testing";
import { expect, onTestFinished } from "vitest";
import { type HTTPError, HTTPSink, type HTTPSinkOptions } from "../src/index.js";

export const numbered = (count: number, width = 4) =>
  Array.from({ length: count }, (_, n) => String(n).padStart(width, "0"));

/** A sink of `items` on virtual time, with all that it tells. */
export function post(
  items: unknown[],
  url: string,
  { end, ...options }: HTTPSinkOptions & { end?: boolean } = {},
) {
  const clock = new VirtualClock();
  const drops: { item: unknown; reason: DropReason; error: HTTPError }[] = [];
  const outages: (string | undefined)[] = [];
  const source = TrackedSource.from(items, { end, clock, onDrop() {} });
  const sink = HTTPSink.newWithPipeline(source, url, {
    clock,
    timeout: Infinity,
    onDrop: (item, reason, error) => void drops.push({ item, reason, error: error as HTTPError }),
    onOutage: (error) => outages.push(error?.message),
    ...options,
  });
  onTestFinished(() => sink.abort().then(() => {}));

  /** Waits until the sink waits to retry, lets that time pass, and gives its length. */
  async function retry() {
    const timer = await until(() => {
      expect([sink.stats().waitingOn, clock.timers.length]).toEqual(["server", 1]);
      return clock.timers[0]!;
    });
    const wait = timer.due - clock.now();
    await clock.advance(wait);
    return wait;
  }
  return { clock, source, sink, drops, outages, retry, outcomes: () => source.outcomes.flat() };
}
