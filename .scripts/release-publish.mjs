// Publishes each package that a registry lacks at this version. Usage: npm run release:publish -- --registry URL
// There is no default registry, and npm's settings cannot name one, so that nothing is published by accident.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  changesets,
  closureOf,
  manifestIn,
  outputOf,
  publicPackages,
  refuse,
  root,
  run,
  runOrExit,
  tarballName,
} from "./workspace.mjs";

const [, registry] = /^--registry[= ](https?:\/\/\S+)$/.exec(process.argv.slice(2).join(" ")) ?? [];
if (!URL.canParse(registry))
  refuse("Name the registry to publish to: npm run release:publish -- --registry URL");
if (changesets().length > 0) refuse("Some changesets have no version yet. Run: npm run release:version");
if (outputOf("git", ["status", "--porcelain"]))
  refuse("The checkout has changes. Commit them before you publish.");

// A registry that npm's settings give for the scope would win over --registry.
const destination = [`--registry=${registry}`, `--@gopipes:registry=${registry}`];

function isPublished({ name, version }) {
  const args = ["view", `${name}@${version}`, "version", ...destination];
  return run("npm", args, { stdio: "pipe" }).stdout.trim() === version;
}

// Each follows what it depends on, so that all that is published can be installed even if the run stops.
const manifests = publicPackages()
  .map((found) => ({ manifest: found.manifest, size: closureOf(found).length }))
  .sort((a, b) => a.size - b.size)
  .map(({ manifest }) => manifest);

const tarballs = mkdtempSync(join(tmpdir(), "gopipes-release-"));
process.on("exit", () => rmSync(tarballs, { recursive: true }));
runOrExit("the set-up", process.execPath, [".scripts/setup.mjs"]);
// Its output ends with advice on installing from the folder, which does not outlast this run.
runOrExit("packing", process.execPath, [".scripts/tarballs.mjs", tarballs], { stdio: "pipe" });

for (const manifest of [...manifests, manifestIn(root)]) {
  const id = `${manifest.name}@${manifest.version}`;
  if (isPublished(manifest)) {
    console.log(`${id} is there already`);
    continue;
  }
  const args = ["publish", join(tarballs, tarballName(manifest)), "--access=public", ...destination];
  // npm may ask for a one-time password.
  runOrExit(`publishing ${id}`, "npm", args, { stdio: "inherit" });
}
