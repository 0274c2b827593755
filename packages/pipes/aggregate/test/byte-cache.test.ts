import fc from "fast-check";
import { expect, test } from "vitest";
import { ByteCache, KEY } from "../src/byte-cache.js";

/** What an earlier, longer key has left behind must not count. */
function written(key: Uint8Array) {
  KEY.fill(0xaa).set(key);
  return key.length;
}

test("each key finds its own value or none, and nearly all are found", () => {
  const keys = fc.sample(fc.uint8Array({ minLength: 1, maxLength: 12, max: 2 }), {
    seed: 1,
    numRuns: 20_000,
  });
  const cache = new ByteCache<string>(Infinity);
  for (const key of keys) if (cache.get(written(key)) === undefined) cache.set(key.length, key.join());
  const found = keys.map((key) => cache.get(written(key)));
  expect(keys.filter((key, at) => found[at] !== undefined && found[at] !== key.join())).toEqual([]);
  expect(found.filter(Boolean).length).toBeGreaterThan(0.98 * keys.length);
});

test.each([
  { limit: 3, size: 4, count: 5, kept: 3 },
  { limit: Infinity, size: 1024, count: 20_000, kept: 16_257 },
])(
  "of $count keys of $size bytes, with a limit of $limit, it keeps $kept",
  ({ limit, size, count, kept }) => {
    const cache = new ByteCache<number>(limit);
    const keyOf = (number: number) => written(Buffer.from(String(number).padEnd(size)));
    for (let number = 0; number < count; number++) cache.set(keyOf(number), number);
    const found = Array.from({ length: count }, (_, number) => cache.get(keyOf(number)) === number);
    expect(found.filter(Boolean).length).toBeLessThanOrEqual(kept);
    expect(found.filter(Boolean).length).toBeGreaterThan(0.98 * kept);
  },
);
