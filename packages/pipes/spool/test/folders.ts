import { collect, feed } from "@gopipes/testing";
import { vi } from "vitest";
import { type SpoolOptions, SpoolPipe } from "../src/index.js";

export const upTo = (count: number) => Array.from({ length: count }, (_, n) => n);

/** Leaves `items` in a spool, undelivered. */
export async function leave<T>(dir: string, items: T[], options?: SpoolOptions<T>) {
  const spool = SpoolPipe.new<T>(dir, options);
  await feed(spool, items);
  await vi.waitUntil(() => spool.stats().held === 0, { timeout: 20_000, interval: 2 });
  await spool.abort();
  return dir;
}

/** Takes all that a spool holds. */
export async function empty<T>(dir: string, options?: SpoolOptions<T>) {
  const spool = SpoolPipe.new<T>(dir, options);
  spool.inChan.close();
  const items = await collect(spool);
  await spool.done;
  return items;
}
