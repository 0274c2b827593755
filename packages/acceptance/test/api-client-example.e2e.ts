import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../../.scripts/workspace.mjs";
import { emptyFolder, start } from "./processes.js";

test("api-client posts each order once, through a 429, a hang and an outage, and sets the 404 aside", async () => {
  const cwd = emptyFolder();
  const example = start(process.execPath, [join(root, ".scripts/example.mjs"), "api-client"], { cwd });
  const { code, stdout, stderr } = await example.ended;
  const answers = Array.from(stdout.matchAll(/(\d+) for order (\d+) at (\d+)/g), (match) =>
    match.slice(1).map(Number),
  );
  const idsWith = (wanted: number) => answers.filter(([status]) => status === wanted).map(([, id]) => id!);
  expect(idsWith(201).sort((a, b) => a - b)).toEqual([1, 2, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
  expect(idsWith(404)).toEqual([3]);

  const [refused, again] = answers.filter(([, id]) => id === 4).map(([, , time]) => time!);
  expect(again! - refused!).toBeGreaterThanOrEqual(995);
  expect(stdout).toMatch(/circuit is open[^]*circuit is closed again[^]*11 posted, 1 set aside/);
  expect(JSON.parse(readFileSync(join(cwd, "dead-letters.jsonl"), "utf8"))).toEqual({
    order: { id: 3, customer: "customer 2" },
    error: "Error: HTTP 404",
  });
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
});
