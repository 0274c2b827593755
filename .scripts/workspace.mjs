// What the scripts know about the workspace.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

export const PNPM = "pnpm@10.34.10";

/** Fetched when it is used, so that no other script waits for it to install. Version 3 needs Node 22. */
export const CHANGESETS = "@changesets/cli@2.31.1";

export const TSC = join(root, "node_modules/typescript/bin/tsc");

export function manifestIn(dir) {
  return JSON.parse(readFileSync(join(dir, "package.json"), "utf8"));
}

/** Every package: its name after `@gopipes/`, its path below `packages/`, its folder and its manifest. */
export function packages() {
  return ["", "pipes"]
    .flatMap((group) => readdirSync(join(root, "packages", group)).map((name) => join(group, name)))
    .map((path) => ({ name: basename(path), path, dir: join(root, "packages", path) }))
    .filter(({ dir }) => existsSync(join(dir, "package.json")))
    .map((found) => ({ ...found, manifest: manifestIn(found.dir) }));
}

export const publicPackages = () => packages().filter(({ manifest }) => !manifest.private);

export const isPipe = ({ name, path }) => path === join("pipes", name);

/** What can be imported from a package: each `subpath` such as `core/author`, and its `module` in `src`. */
export function entriesOf({ name, manifest }) {
  return Object.entries(manifest.exports ?? {}).map(([key, target]) => ({
    subpath: name + key.slice(1),
    module: target.default.replace(/^\.\/dist\/|\.js$/g, ""),
    internal: key === "./internal",
  }));
}

export const publicEntriesOf = (found) => entriesOf(found).filter(({ internal }) => !internal);

/** What `exports` says of types, for TypeScript's `moduleResolution: node10`, which does not read that field. */
export function typesVersionsOf(exports) {
  if (!exports) return undefined;
  const paths = Object.entries(exports).map(([key, target]) => [
    key.slice(2) || "index",
    [target.types ?? target],
  ]);
  return { "*": Object.fromEntries(paths) };
}

/** The packages of the workspace that are installed with one, itself included. */
export function closureOf(found) {
  const all = publicPackages();
  const names = new Set([found.manifest.name]);
  const named = (name) => all.filter(({ manifest }) => manifest.name === name);
  for (const name of names)
    for (const { manifest } of named(name)) for (const next of declaredBy(manifest)) names.add(next);
  return [...names].flatMap(named);
}

export const declaredBy = ({ dependencies, optionalDependencies, peerDependencies }) =>
  Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies });

export const tarballName = ({ name, version }) => `${name.replace("@gopipes/", "gopipes-")}-${version}.tgz`;

/** The files below `dir`, as sorted relative paths. */
export function filesIn(dir) {
  if (!existsSync(dir)) return [];
  return readdirSync(dir, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(dir, join(entry.parentPath, entry.name)))
    .sort();
}

/** The paths of the changesets that wait for a release. */
export const changesets = () =>
  filesIn(join(root, ".changeset"))
    .filter((file) => file.endsWith(".md"))
    .map((file) => join(root, ".changeset", file));

/** Ends a script that was called wrongly, before it has changed anything. */
export function refuse(message) {
  console.error(message);
  process.exit(2);
}

/** Runs a command at the root, by default with all its output on standard error. */
export function run(command, args, { stdio = ["ignore", 2, 2] } = {}) {
  // On Windows, npm and npx are batch files, which only a shell can start. It would split a path at a space.
  const shell = process.platform === "win32" && ["npm", "npx"].includes(command);
  const [program, ...rest] = shell
    ? [[command, ...args.map((arg) => `"${arg}"`)].join(" ")]
    : [command, ...args];
  // .npmrc silences npm, which must not hide why an install failed.
  const env = { ...process.env, npm_config_loglevel: "warn" };
  return spawnSync(program, rest, { cwd: root, stdio, shell, env, encoding: "utf8", maxBuffer: Infinity });
}

export function runOrExit(what, command, args, options) {
  const { status, error, stdout, stderr } = run(command, args, options);
  if (status === 0) return stdout;
  for (const said of [stdout, stderr]) if (said) console.error(said);
  console.error(`gopipes: ${what} failed${error ? `: ${error.message}` : ""}`);
  process.exit(1);
}

export const outputOf = (command, args) =>
  runOrExit(command, command, args, { stdio: ["ignore", "pipe", 2] });

export function install(lockfileFlag) {
  const flags = ["--ignore-scripts", "--reporter=append-only", "--config.confirm-modules-purge=false"];
  runOrExit("the install", "npx", ["-y", PNPM, "install", lockfileFlag, ...flags]);
}
