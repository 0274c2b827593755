import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../../.scripts/workspace.mjs";
import { start } from "./processes.js";

test("udp-request outlives a lost request and a lost reply, and gives up on one with no answer", async () => {
  const example = start(process.execPath, [join(root, ".scripts/example.mjs"), "udp-request"]);
  const { code, stdout, stderr } = await example.ended;
  expect(stdout.match(/(?<=client: ).*/g)?.sort()).toEqual([
    "gave up on four (expired)",
    "one -> ONE",
    "three -> THREE",
    "two -> TWO",
  ]);
  expect(stdout.match(/answering 3/g)?.length).toBeGreaterThan(1);
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
});
