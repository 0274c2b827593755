// A sender chooses names and tags, so what they cost must grow no faster than they do.
import { expect, test, vi } from "vitest";
import { createGraphiteEncoder, formatPrometheus, type SeriesTotal } from "../src/index.js";
import { seriesKey, tagsIn } from "../src/key.js";

const times = <T>(count: number, make: (n: number) => T) => Array.from({ length: count }, (_, n) => make(n));

/** How many elements `work` puts in the arrays that `flat`, `concat`, `slice` and spreading read or make. */
function elementsCopiedBy(work: () => void) {
  let copied = 0;
  const originals = (["flat", "concat", "slice", Symbol.iterator] as const).map(
    (name) => [name, Array.prototype[name]] as const,
  );
  // By hand, since a spy of vitest's uses these methods itself.
  for (const [name, original] of originals) {
    Reflect.set(Array.prototype, name, function (this: unknown[]) {
      const result = Reflect.apply(original, this, arguments);
      copied += (Array.isArray(result) ? result : this).length;
      return result;
    });
  }
  try {
    work();
  } finally {
    for (const [name, original] of originals) Reflect.set(Array.prototype, name, original);
  }
  return copied;
}

test("a repeated tag's values are not copied again for each value", () => {
  const values = times(500, String);
  const key = seriesKey("counter", "hits", [["tag", values]]);
  expect(tagsIn(key)).toEqual({ tag: values });
  expect(elementsCopiedBy(() => tagsIn(key))).toBeLessThan(4 * values.length);
});

test("a scrape walks a row of taken names once, and not for each series", () => {
  const row = times(50, (n): SeriesTotal => ({
    name: `a_b${"_gauge".repeat(n)}`,
    type: "timer",
    count: 1,
    sum: 1,
  }));
  // Each of these names becomes a_b.
  const gauges = times(50, (n): SeriesTotal => ({
    name: `a${String.fromCharCode(0x100 + n)}b`,
    type: "gauge",
    value: 1,
  }));
  const lookUps = (totals: SeriesTotal[]) => {
    using inMaps = vi.spyOn(Map.prototype, "get");
    using inSets = vi.spyOn(Set.prototype, "has");
    formatPrometheus(totals);
    return [...inMaps.mock.calls, ...inSets.mock.calls].filter(([key]) => typeof key === "string").length;
  };
  const totals = [...row, ...gauges];
  expect(formatPrometheus(totals)).toContain(`# TYPE a_b${"_gauge".repeat(50)} gauge\n`);
  expect(lookUps(totals)).toBeLessThan(10 * totals.length);
});

test("the Graphite encoder does not keep long names whole", () => {
  const [count, length] = [500, 16_000];
  const encode = createGraphiteEncoder();
  const lineOf = (n: number, type: "counter" | "gauge") => {
    const name = Buffer.alloc(length, `${n}x`).toString();
    return encode({ format: "metric", timestamp: "2000-01-01T00:00:00Z", name, type, value: 1 })[0];
  };
  const heapUsed = () => (globalThis.gc!(), process.memoryUsage().heapUsed);
  const before = heapUsed();
  for (let n = 0; n < count; n++) lineOf(n, "counter");
  expect(heapUsed() - before).toBeLessThan((count * length) / 4);
  expect(lineOf(0, "gauge")).toContain(";metric_type=gauge ");
});
