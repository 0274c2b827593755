// Packs packages into a folder, and prints the command that installs them. Usage: npm run tarballs -- FOLDER [NAME]...
// With names it packs those and what they depend on, and with none the root and every public package.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import {
  closureOf,
  manifestIn,
  PNPM,
  publicPackages,
  refuse,
  root,
  runOrExit,
  tarballName,
} from "./workspace.mjs";

const all = publicPackages();

function usage(problem) {
  const known = all.map(({ name }) => name).sort((a, b) => a.localeCompare(b));
  refuse(`${problem}\nUsage: npm run tarballs -- FOLDER [NAME]...\nNAME is one of: ${known.join(", ")}`);
}

const named = (wanted) =>
  all.find(({ name, manifest }) => wanted === name || wanted === manifest.name) ??
  usage(`There is no package named ${JSON.stringify(wanted)}.`);

function forShell(path) {
  if (process.platform === "win32") return `"${path}"`;
  return /^[\w./@+-]+$/.test(path) ? path : `'${path.replaceAll("'", String.raw`'\''`)}'`;
}

const [folder, ...names] = process.argv.slice(2);
if (!folder) usage("Name the folder for the tarballs.");
const everything = names.length === 0;
const chosen = everything ? all : names.map(named).flatMap(closureOf);
const manifests = [...new Map(chosen.map(({ name, manifest }) => [name, manifest])).values()];

const dir = resolve(process.env.INIT_CWD ?? ".", folder);
const tarballOf = (manifest) => join(dir, tarballName(manifest));
mkdirSync(dir, { recursive: true });

// The list of packed files is shown only after a failure.
const quietly = { stdio: ["ignore", "pipe", 2] };
console.error("gopipes: packing");

// pnpm turns `workspace:` into versions, and adds the root's licence.
const filters = manifests.map(({ name }) => `--filter=${name}`);
runOrExit("packing", "npx", ["-y", PNPM, ...filters, "pack", "--pack-destination", dir], quietly);
if (everything) runOrExit("packing", "npm", ["pack", "--pack-destination", dir], quietly);

// pnpm looks in the registry for a tarball's dependencies, even for those that are installed beside it.
// The folder may also hold the tarballs of an earlier run, which a project still uses.
const overrides = all
  .filter(({ manifest }) => existsSync(tarballOf(manifest)))
  .map(({ manifest }) => `  "${manifest.name}": ${JSON.stringify(`file:${tarballOf(manifest)}`)}\n`);
writeFileSync(join(dir, "pnpm-overrides.yaml"), `\noverrides:\n${overrides.join("")}`);

const toInstall = everything ? [manifestIn(root)] : manifests;
console.error("\nTo install, run this in your project:\n");
console.log(`npm install ${toInstall.map(tarballOf).map(forShell).join(" ")}`);
