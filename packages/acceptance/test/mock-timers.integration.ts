import { join } from "node:path";
import { expect, test } from "vitest";
import { start } from "./processes.js";

const program = join(import.meta.dirname, "mock-timers.node.mjs");

test("time passes for pipes under node:test's mock timers", async () => {
  const { code, stdout } = await start(process.execPath, ["--test", "--test-reporter=tap", program]).ended;
  expect(stdout).toContain("# pass 28\n");
  expect(code, stdout).toBe(0);
});
