import { GeneratorPipe } from "@gopipes/generator";
import { expect, test } from "vitest";
import { ConverterPipe } from "../src/index.js";
import { never } from "./timeline.js";

test("a million keys pass a stuck one in flat memory", { timeout: 120_000 }, async () => {
  const source = GeneratorPipe.from(Array(2_000_000).keys(), { onDrop() {} });
  const pipe = ConverterPipe.newWithPipeline(source, async (n) => (n === 0 ? never() : n), {
    concurrency: 16,
    ordered: false,
    key: (n) => `key ${n >> 1}`,
    retry: 3,
    timeout: 600_000,
    onDrop() {},
  });
  const heaps: number[] = [];
  let passed = 0;
  for await (const _ of pipe) {
    if (++passed % 200_000 === 0) heaps.push((gc!(), process.memoryUsage().heapUsed));
    if (passed === 1_999_998) break;
  }
  console.log(`heap in MB: ${heaps.map((bytes) => (bytes / 1e6).toFixed(1)).join(", ")}`);
  expect(Math.max(...heaps) - heaps[0]!).toBeLessThan(2_000_000);
  expect(pipe.stats().droppedBy).toEqual({ aborted: 2 });
});
