// Loaded only for --redis.
import { setTimeout as delay } from "node:timers/promises";
import type { Pipeline } from "@gopipes/core";
import { RateLimiterPipe } from "@gopipes/rate-limiter";
import { stage } from "../stage.js";
import { faultOf } from "./faults.js";
import { Notices } from "./notices.js";
import { burstOf, Reservoir } from "./reservoir.js";
import { parseRedisUrl } from "./url.js";

const FIRST_ANSWER = 5000;
const RETRY_INTERVAL = 250;

/** Sets the shared rate, and gives what puts a chain under it. Throws if Redis cannot be used now. */
export async function sharedPace(
  url: string,
  id: string,
  rate: number,
): Promise<<T>(events: Pipeline<T>) => Pipeline<T>> {
  const { shown, options } = parseRedisUrl(url);
  const notices = new Notices(shown, id, rate);
  const budget = (): Reservoir => new Reservoir(options, id, rate, notices);

  for (const deadline = performance.now() + FIRST_ANSWER; ; await delay(RETRY_INTERVAL)) {
    const fault = await start(budget()).catch((error: unknown) => faultOf(error, id));
    if (!fault) break;
    if (!fault.passing || performance.now() > deadline)
      throw new Error(`cannot share the rate through ${shown}: ${fault.text}`);
  }
  return <T>(events: Pipeline<T>) =>
    RateLimiterPipe.newWithPipeline<unknown>(events, rate, burstOf(rate), {
      ...stage("pace"),
      cost: "item",
      budget,
      onOutage: (error) => notices.onOutage(error),
    }) as Pipeline<T>;
}

async function start(reservoir: Reservoir): Promise<undefined> {
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${FIRST_ANSWER} ms`)), FIRST_ANSWER);
      reservoir.on("error", reject);
      reservoir.start().then(resolve, reject);
    });
  } finally {
    clearTimeout(timer);
    reservoir.disconnect();
  }
}
