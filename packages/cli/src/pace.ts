import type { Pipeline } from "@gopipes/core";
import { RateLimiterPipe } from "@gopipes/rate-limiter";
import { stage } from "./stage.js";

/** The burst is a hundredth of a second's worth, which lets items share a timer and a write. */
export function pace<T>(items: Pipeline<T>, rate: number | undefined): Pipeline<T> {
  if (rate === undefined) return items;
  const options = { ...stage("pace"), cost: "item" } as const;
  return RateLimiterPipe.newWithPipeline<unknown>(items, rate, Math.ceil(rate / 100), options) as Pipeline<T>;
}
