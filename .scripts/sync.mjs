// Brings the root's manifest, and then the lockfile, in line with the packages' manifests.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { derivedFields } from "./root-package.mjs";
import { install, manifestIn, root, runOrExit } from "./workspace.mjs";

const manifest = { ...manifestIn(root), ...derivedFields() };
writeFileSync(join(root, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
install("--no-frozen-lockfile");
runOrExit("formatting", "npx", ["oxfmt", "package.json"]);
