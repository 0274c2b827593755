import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { expect, test } from "vitest";
import { declaredBy, filesIn, packages } from "../../../.scripts/workspace.mjs";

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

test("no package depends on itself through others, even for its tests", () => {
  const needs = new Map(
    packages().map(({ manifest }) => [
      manifest.name,
      [...declaredBy(manifest), ...Object.keys(manifest.devDependencies ?? {})],
    ]),
  );
  const cyclic = [...needs.keys()].filter((name) => {
    const reached = new Set(needs.get(name));
    for (const next of reached) for (const further of needs.get(next) ?? []) reached.add(further);
    return reached.has(name);
  });
  expect(cyclic).toEqual([]);
});

test("no file reaches into another package by a relative path", () => {
  const all = packages();
  const reaching = all.flatMap(({ dir }) =>
    ["src", "test"]
      .flatMap((part) => filesIn(join(dir, part)).map((file) => join(dir, part, file)))
      .flatMap((file) =>
        [...readFileSync(file, "utf8").matchAll(/^(?:import|export|\}).* from "(\.\.\/[^"]+)";$/gm)]
          .map(([, path]) => resolve(dirname(file), path!))
          .filter((target) => all.some((other) => other.dir !== dir && target.startsWith(other.dir + sep)))
          .map((target) => `${file} imports ${target}`),
      ),
  );
  expect(reaching).toEqual([]);
});
