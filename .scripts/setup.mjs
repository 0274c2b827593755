// Installs and builds, each only when its inputs have changed.
// Everything goes to standard error: standard output is where `npm start` writes events.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { filesIn, install, packages, root, runOrExit } from "./workspace.mjs";

const modules = join(root, "node_modules");

function step(name, { inputs, outputs, run }) {
  const hash = createHash("sha256");
  for (const file of inputs) hash.update(file).update(readFileSync(file));
  const digest = hash.digest("hex");
  const stamp = join(modules, `.gopipes-${name}`);
  const complete = [stamp, ...outputs].every((path) => existsSync(path));
  if (complete && readFileSync(stamp, "utf8") === digest) return;

  console.error(`gopipes: running the ${name} step`);
  run();
  writeFileSync(stamp, digest);
}

const below = (dir) => filesIn(dir).map((file) => join(dir, file));

const dirs = packages().map(({ dir }) => dir);
const manifests = [root, ...dirs].map((dir) => join(dir, "package.json"));
const built = dirs.filter((dir) => existsSync(join(dir, "src")));

// npm leaves this file. It knows nothing of the workspace, and has rearranged whatever pnpm put there.
if (existsSync(join(modules, ".package-lock.json"))) rmSync(modules, { recursive: true });

step("install", {
  inputs: [join(root, "pnpm-lock.yaml"), ...manifests],
  outputs: [],
  run: () => install("--frozen-lockfile"),
});

// Scripts that must get signals begin with `exec`. cmd.exe has no such command, and finds this one on npm's PATH.
const exec = join(modules, ".bin", "exec.cmd");
if (!existsSync(exec)) writeFileSync(exec, "@%*\r\n");

step("build", {
  inputs: [
    ...manifests,
    join(root, "tsconfig.base.json"),
    join(root, "packages/tsconfig.build.json"),
    ...below(join(root, ".scripts")),
    ...below(join(root, "examples")).filter((file) => file.endsWith(".ts")),
    ...built.flatMap((dir) => below(join(dir, "src"))),
  ],
  outputs: [root, join(root, "examples"), ...built].map((dir) => join(dir, "dist")),
  run: () => runOrExit("the build", process.execPath, [".scripts/build.mjs"]),
});
