import { VirtualClock } from "@gopipes/testing";
import { vi } from "vitest";
import { type RateLimiterOptions, RateLimiterPipe } from "../src/index.js";

/** A pipe with a reader, the times at which its items left, and both together as `"item@time"`. */
export function watched<T extends number | string = number>(
  limit: number,
  burst: number,
  options: RateLimiterOptions<T> = {},
) {
  const clock = new VirtualClock();
  const times: number[] = [];
  const log: string[] = [];
  const onDrop = vi.fn();
  const limiter = RateLimiterPipe.new<unknown>(limit, burst, { clock, onDrop, ...(options as object) });
  void (async () => {
    for await (const item of limiter) {
      times.push(Math.round(clock.now() * 1000) / 1000);
      log.push(`${String(item)}@${times.at(-1)}`);
    }
  })();
  const send = (...items: T[]) => void Promise.allSettled(items.map((item) => limiter.inChan.send(item)));
  return { clock, times, log, onDrop, limiter, send };
}

/** The key of `"a1"` is `"a"`. */
export const letter = (item: string) => item.charAt(0);
