import { scryptSync } from "node:crypto";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../../.scripts/workspace.mjs";
import { start } from "./processes.js";

async function pool(...passwords: string[]) {
  const script = join(root, ".scripts/example.mjs");
  const { code, stdout, stderr } = await start(process.execPath, [script, "worker-pool", ...passwords]).ended;
  return { code, lines: stdout.split("\n").slice(0, -1), said: stderr.replaceAll(/^\d+ so far\n/gm, "") };
}

const lineFor = (password: string) => `${scryptSync(password, "example", 8).toString("hex")}  ${password}`;

test("worker-pool hashes each password once", async () => {
  const { code, lines, said } = await pool();
  expect(lines.sort()).toEqual(
    ["apple", "banana", "cherry", "damson", "elder", "feijoa"].map(lineFor).sort(),
  );
  expect([said, code]).toEqual(["6 hashed by 3 workers\n", 0]);
});

test("worker-pool stops at the first error, and prints what was under way", async () => {
  const { code, lines, said } = await pool("apple", "banana", "fig", "damson", "elder", "feijoa");
  expect(lines.sort()).toEqual(["apple", "banana"].map(lineFor).sort());
  expect([said, code]).toEqual(['worker-pool: "fig" is too short\n', 1]);
});
