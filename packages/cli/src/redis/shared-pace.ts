// Loaded only for --redis.
import Bottleneck from "bottleneck";
import { Redis } from "ioredis";
import type { Pipeline } from "@gopipes/core";
import { causeOf } from "@gopipes/core/author";
import { RateLimiterPipe } from "@gopipes/rate-limiter";
import { stage } from "../stage.js";
import { say } from "../terminal.js";
import { parseRedisUrl } from "./url.js";

const FIRST_ANSWER = 5000;
/** The hosts can save up this many seconds' worth between them, which covers their calls and pauses. */
const SAVED = 0.2;

/** Sets the shared rate, and gives what puts a chain under it. Throws if Redis cannot be used now. */
export async function sharedPace(
  url: string,
  id: string,
  rate: number,
): Promise<(events: Pipeline<unknown>) => Pipeline<unknown>> {
  const { shown, options } = parseRedisUrl(url);
  // Redis counts whole tokens, but the time between refills can be any number: bottleneck asks
  // for multiples of its heartbeat only for the sake of queued jobs, and each draw brings the refill up to date.
  const step = Math.ceil(rate / 100);
  const most = Math.ceil(rate * SAVED);
  const refill = {
    reservoirIncreaseAmount: step,
    reservoirIncreaseInterval: (step * 1000) / rate,
    reservoirIncreaseMaximum: most,
  };
  const budget = (): Bottleneck =>
    new Bottleneck({ ...refill, reservoir: most, id, datastore: "ioredis", Redis, clientOptions: options });
  // A server that does not know AUTH repeats its arguments, or as much of them as fits.
  const why = (error: unknown): string => causeOf(firstOf(error)).replace(/, with args beginning with.*/, "");

  await apply(budget(), refill).catch((error: unknown) => {
    throw new Error(`cannot share the rate through ${shown}: ${why(error)}`);
  });
  const onOutage = (error: Error | undefined): void =>
    say(error ? `${shown} is away, so events wait: ${why(error.cause)}` : `${shown} is back`);
  return (events) =>
    RateLimiterPipe.newWithPipeline(events, rate, most, { ...stage("pace"), cost: "item", budget, onOutage });
}

/** Redis keeps the settings that it has, so without this a change of `--rate` would do nothing. */
async function apply(limiter: Bottleneck, settings: Bottleneck.ConstructorOptions): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${FIRST_ANSWER} ms`)), FIRST_ANSWER);
      limiter.on("error", reject);
      Promise.resolve(limiter.updateSettings(settings)).then(resolve, reject);
    });
  } finally {
    clearTimeout(timer);
    await limiter.disconnect(false);
  }
}

/** A host with several addresses fails with an error for each, and no message of its own. */
function firstOf(error: unknown): unknown {
  return error instanceof AggregateError ? error.errors[0] : error;
}
