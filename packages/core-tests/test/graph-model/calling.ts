import type { AttemptContext } from "@gopipes/core";
import type { Value } from "./pipes.js";
import { failure, numberOf, type Site } from "./site.js";

export interface Calling {
  readonly slow?: boolean;
  /** Whether it throws on one of the items, and whether that fails the pipe. */
  readonly throws?: boolean;
  readonly fails?: boolean;
  /** Some first attempts throw, and some never end. With an even `n`, the items have keys too. */
  readonly retries?: boolean;
}

const HICCUP = new Error("try again");

/** A user's function, which must not be called again once it has failed its pipe, and the options of its calls. */
export function calling(site: Site, { slow, throws, fails = false, retries }: Calling) {
  const { place, oracle, clock, n, enter } = site;
  let failed = false;
  place.failsOnError = fails;
  const finish = (value: Value) => {
    if (throws && numberOf(value) === 2 * n) {
      failed = fails;
      throw fails ? failure(site) : new Error("a bad item");
    }
    if (place.kind === "end") for (const atom of value) place.delivered.add(atom);
    return value;
  };
  const call = (value: Value, { attempt }: AttemptContext) => {
    oracle.expect(!failed, `${place.name} began a call after it had failed`);
    enter();
    if (retries && attempt === 1 && numberOf(value) % 4 === 1) throw HICCUP;
    if (retries && attempt === 1 && numberOf(value) % 4 === 3) return new Promise<never>(() => {});
    return slow ? clock.sleep((numberOf(value) * 7 + n) % 5).then(() => finish(value)) : finish(value);
  };
  const when = (error: unknown) => error === HICCUP || (error as Error).name === "TimeoutError";
  const options = {
    ...site.options,
    onError: fails ? ("fail" as const) : ("drop" as const),
    concurrency: n,
    ...(retries && { timeout: 6, retry: { delay: n, when } }),
    ...(retries && n % 2 === 0 && { key: (value: Value) => numberOf(value) % 3, maxWaiting: 3 }),
  };
  return { call, options };
}
