// What the scripts know about the workspace.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

export const PNPM = "pnpm@10.34.10";

/** Every package: its path below `packages/`, its folder and its manifest. */
export function packages() {
  return ["", "pipes"]
    .flatMap((group) => readdirSync(join(root, "packages", group)).map((name) => join(group, name)))
    .map((path) => ({ path, dir: join(root, "packages", path) }))
    .filter(({ dir }) => existsSync(join(dir, "package.json")))
    .map((found) => ({
      ...found,
      manifest: JSON.parse(readFileSync(join(found.dir, "package.json"), "utf8")),
    }));
}

/** The files below `dir`, as sorted relative paths. */
export function filesIn(dir) {
  if (!existsSync(dir)) return [];
  return readdirSync(dir, { recursive: true, encoding: "utf8" })
    .filter((path) => /\.\w+$/.test(path))
    .sort();
}
