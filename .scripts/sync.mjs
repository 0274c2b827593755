// Writes the fields of the manifests that follow from others, and then brings the lockfile in line.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { derivedFields } from "./root-package.mjs";
import { install, manifestIn, publicPackages, root, runOrExit, typesVersionsOf } from "./workspace.mjs";

function rewrite(dir, fields) {
  const path = join(dir, "package.json");
  writeFileSync(path, `${JSON.stringify({ ...manifestIn(dir), ...fields }, null, 2)}\n`);
  return path;
}

const written = [
  ...publicPackages().map(({ dir, manifest }) =>
    rewrite(dir, { typesVersions: typesVersionsOf(manifest.exports) }),
  ),
  rewrite(root, derivedFields()),
];
install("--no-frozen-lockfile");
runOrExit("formatting", "npx", ["oxfmt", ...written]);
