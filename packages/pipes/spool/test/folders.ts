import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { collect, feed } from "@gopipes/testing";
import { onTestFinished, vi } from "vitest";
import { type SpoolOptions, SpoolPipe } from "../src/index.js";

export const until = <T>(check: () => T) => vi.waitFor(check, { timeout: 20_000, interval: 2 });
export const upTo = (count: number) => Array.from({ length: count }, (_, n) => n);

/** A folder that lasts as long as the test. */
export function folder() {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "gopipes-spool-")));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  return dir;
}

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
