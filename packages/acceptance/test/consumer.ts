// A user's project, outside the checkout, with packed packages installed by npm.
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { until } from "@gopipes/test-support/until";
import { expect } from "vitest";
import { manifestIn, root, tarballName } from "../../../.scripts/workspace.mjs";
import { clientOf, emptyFolder, start, succeed } from "./processes.js";

export const rootManifest = manifestIn(root);

export const toolPath = (path: string) => fileURLToPath(new URL(`../node_modules/${path}`, import.meta.url));

export const tarballOf = (manifest) => join(process.env.GOPIPES_TARBALLS!, tarballName(manifest));

/** The page whose recipes and claims these checks try. */
export const MANUAL = "docs/packages.md";

export async function projectWith(...args: string[]) {
  const cwd = emptyFolder();
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ private: true, type: "module" }));
  await succeed("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", ...args], { cwd });
  return cwd;
}

export const NODE_TYPES = `@types/node@${rootManifest.devDependencies["@types/node"]}`;

/** Copies `programs/` into a project, where a strict compiler will also check every declaration file. */
export function addPrograms(project: string, files: string[]) {
  cpSync(new URL("../programs", import.meta.url), project, { recursive: true });
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    skipLibCheck: false,
    target: "es2022",
    lib: ["es2023"],
    module: "nodenext",
    types: ["node"],
  };
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
}

/** Runs `gopipes ingest` on one datagram, and stops it. */
export async function expectIngest(command: string, args: string[] = []) {
  const service = start(command, [...args, "ingest", "--listen", "127.0.0.1:0"], { cwd: emptyFolder() });
  (await clientOf(service)).send("<34>1 - web1 su - - - installed");
  await until(() => expect(service.output.stdout).toContain("\n"));
  const { code, stdout, stderr } = await service.stop();
  expect(JSON.parse(stdout)).toMatchObject({ format: "syslog", hostname: "web1", message: "installed" });
  expect(code, stderr).toBe(0);
}
