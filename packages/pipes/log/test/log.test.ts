import { Console } from "node:console";
import { Writable } from "node:stream";
import type { Pipeline } from "@gopipes/core";
import { conformance, run } from "@gopipes/testing";
import pino from "pino";
import { expect, test } from "vitest";
import { LogPipe } from "../src/index.js";

test.each(
  conformance({
    create: (prev: Pipeline<number>, options) =>
      LogPipe.newWithPipeline(prev, "test", {
        ...options,
        logger: { info() {} },
        format: (n) => n.toFixed(n),
      }),
    item: (index) => index,
    badItem: -1,
    badArguments: {
      name: (prev) => LogPipe.newWithPipeline(prev, ""),
      logger: (prev) => LogPipe.newWithPipeline(prev, "test", { logger: {} as never }),
    },
  }),
)("$name", ({ run }) => run());

function recorder() {
  const lines: string[] = [];
  return { lines, stream: new Writable({ write: (chunk, _, done) => (lines.push(String(chunk)), done()) }) };
}

const circular: Record<string, unknown> = {};
circular.self = circular;

test.each([
  [5, "5"],
  ["100%s %d%%\nforged\u001b[2J\u202e", "100%s %d%%\\nforged\\u001b[2J\\u202e"],
  [{ id: 7n, tags: ["a"], at: new Date(0) }, '{id: 7, tags: ["a"], at: 1970-01-01T00:00:00.000Z}'],
  [new Map([["k", undefined]]), '[["k", undefined]]'],
  [new Uint8Array(65_507), `[${"0, ".repeat(50)}…]`],
  [circular, "{self: {self: {self: {self: …}}}}"],
  [new Error("bad"), "Error: bad"],
  [Object.create(null), "{}"],
])("item %# is one line of text on a console and in pino, and passes unchanged", async (item, text) => {
  const [plain, json] = [recorder(), recorder()];
  expect((await run(LogPipe.new("in", { logger: new Console(plain.stream) }), [item]))[0]).toBe(item);
  await run(LogPipe.new("in", { logger: pino(json.stream) }), [item]);
  expect(plain.lines).toEqual([`in: ${text}\n`]);
  expect(json.lines.map((line) => JSON.parse(line).msg)).toEqual([`in: ${text}`]);
});
