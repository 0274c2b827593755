import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TSC } from "../../../../.scripts/workspace.mjs";

test("a type that is taken from a factory has plain records", () => {
  const project = join(import.meta.dirname, "types");
  const { status, stdout } = spawnSync(process.execPath, [TSC, "-p", project], { encoding: "utf8" });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});
