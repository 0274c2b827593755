import type { Pipeline } from "@gopipes/core";
import { RateLimiterPipe } from "@gopipes/rate-limiter";
import type { RedisFlags } from "./redis/flags.js";
import { stage } from "./stage.js";

/** The burst is a hundredth of a second's worth, which lets items share a timer and a write. */
export function pace<T>(items: Pipeline<T>, rate: number | undefined): Pipeline<T> {
  if (rate === undefined) return items;
  const options = { ...stage("pace"), cost: "item" } as const;
  return RateLimiterPipe.newWithPipeline<unknown>(items, rate, Math.ceil(rate / 100), options) as Pipeline<T>;
}

/** `pace`, or with `--redis` a rate that hosts share. Only then is a client loaded. */
export async function loadPace({
  rate,
  redis,
  redisKey,
}: RedisFlags): Promise<<T>(items: Pipeline<T>) => Pipeline<T>> {
  if (rate === undefined || redis === undefined) return (items) => pace(items, rate);
  return (await import("./redis/shared-pace.js")).sharedPace(redis, redisKey, rate);
}
