import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

const ROOT = new URL("../../..", import.meta.url);

function sourcesWith(pattern: string) {
  const found = execFileSync(
    "grep",
    [
      "-rlE",
      "--include=*.ts",
      "--exclude-dir=node_modules",
      "--exclude-dir=dist",
      "--exclude-dir=test",
      pattern,
      "packages",
    ],
    { cwd: ROOT, encoding: "utf8" },
  );
  return [...new Set(found.split("\n").flatMap((path) => path.split("/")[1] ?? []))].sort();
}

test("pipes and the command use only what a user can import", () => {
  expect(sourcesWith('"@gopipes/[a-z-]+/internal"')).toEqual(["core", "group", "io", "stream", "testing"]);
});

test("only core looks inside a stage", () => {
  expect(sourcesWith(String.raw`findStage|= this\[STAGE\]|\[STAGE\]\.`)).toEqual(["core"]);
});
