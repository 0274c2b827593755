// Installs and builds, each only when its inputs have changed.
// Everything goes to standard error: standard output is where `npm start` writes events.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { filesIn, packages, PNPM, root } from "./workspace.mjs";

function step(name, { inputs, outputs, command, args }) {
  const hash = createHash("sha256");
  for (const file of inputs) hash.update(file).update(readFileSync(file));
  const digest = hash.digest("hex");
  const stamp = join(root, "node_modules", `.gopipes-${name}`);
  if ([stamp, ...outputs].every((path) => existsSync(path)) && readFileSync(stamp, "utf8") === digest) return;

  console.error(`gopipes: running the ${name} step`);
  // On Windows, npx is a batch file, which only a shell can start.
  const shell = process.platform === "win32" && command === "npx";
  // .npmrc silences npm, which must not hide why an install failed.
  const env = { ...process.env, npm_config_loglevel: "warn" };
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], shell, env });
  if (status !== 0) {
    console.error(`gopipes: the ${name} step failed${error ? `: ${error.message}` : ""}`);
    process.exit(1);
  }
  writeFileSync(stamp, digest);
}

const dirs = packages().map(({ dir }) => dir);
const manifests = [root, ...dirs].map((dir) => join(dir, "package.json"));
const built = dirs.filter((dir) => existsSync(join(dir, "src")));

step("install", {
  inputs: [join(root, "pnpm-lock.yaml"), ...manifests],
  outputs: [],
  command: "npx",
  args: [
    "-y",
    PNPM,
    "install",
    "--frozen-lockfile",
    "--ignore-scripts",
    "--reporter=append-only",
    "--config.confirm-modules-purge=false",
  ],
});

step("build", {
  inputs: [
    ...manifests,
    join(root, "tsconfig.base.json"),
    join(root, ".scripts/build.mjs"),
    ...built.flatMap((dir) => filesIn(join(dir, "src")).map((file) => join(dir, "src", file))),
  ],
  outputs: built.map((dir) => join(dir, "dist")),
  command: process.execPath,
  args: [".scripts/build.mjs"],
});
