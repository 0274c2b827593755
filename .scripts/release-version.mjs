// Turns the changesets into the next version, wherever it is written. Usage: npm run release:version
// Standard output has the release's notes.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CHANGESETS, changesets, manifestIn, outputOf, refuse, root, runOrExit } from "./workspace.mjs";

/** These state the version, as they cannot count on finding a manifest when they run. */
const SOURCES = ["packages/core/src/graph/find.ts", "packages/cli/src/version.ts"];

function replaceIn(file, from, to) {
  const path = join(root, file);
  const text = readFileSync(path, "utf8");
  if (text.includes(from)) writeFileSync(path, text.replaceAll(from, to));
}

const pending = changesets();
if (pending.length === 0) refuse("There is no changeset to release. Add one with: npm run changeset");
const notes = pending.map((path) =>
  readFileSync(path, "utf8")
    .replace(/^---[^]*?^---/m, "")
    .trim(),
);
const pages = outputOf("git", ["ls-files", "-z", "*.md", ":!.changeset"]).split("\0").filter(Boolean);

const old = manifestIn(root).version;
runOrExit("Changesets", "npx", ["-y", CHANGESETS, "version"]);
const { version } = manifestIn(join(root, "packages/core"));

// To Changesets, the root of a workspace is not one of its packages.
replaceIn("package.json", `"version": "${old}"`, `"version": "${version}"`);
for (const file of SOURCES) replaceIn(file, `"${old}"`, `"${version}"`);
for (const page of pages) replaceIn(page, `-${old}.tgz`, `-${version}.tgz`);

console.log([`gopipes ${version}`, ...notes.filter(Boolean)].join("\n\n"));
