// Packs the root and every public package into a folder. Usage: npm run tarballs -- FOLDER
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { PNPM, publicPackages, runOrExit, tarballName } from "./workspace.mjs";

const [folder] = process.argv.slice(2);
if (!folder) {
  console.error("Name the folder for the tarballs: npm run tarballs -- FOLDER");
  process.exit(2);
}
const dir = resolve(process.env.INIT_CWD ?? ".", folder);
mkdirSync(dir, { recursive: true });

// pnpm turns `workspace:` into versions, and adds the root's licence.
const filters = publicPackages().map(({ manifest }) => `--filter=${manifest.name}`);
runOrExit("packing", "npx", ["-y", PNPM, ...filters, "pack", "--pack-destination", dir]);
runOrExit("packing", "npm", ["pack", "--pack-destination", dir]);

// pnpm looks in the registry for a tarball's dependencies, even for those that are installed beside it.
const overrides = publicPackages().map(
  ({ manifest }) => `  "${manifest.name}": ${JSON.stringify(`file:${join(dir, tarballName(manifest))}`)}\n`,
);
writeFileSync(join(dir, "pnpm-overrides.yaml"), `\noverrides:\n${overrides.join("")}`);
