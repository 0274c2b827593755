// Compiles all the source in one run, and gives each package its `dist/`.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packages, root } from "./workspace.mjs";

const compiled = mkdtempSync(join(tmpdir(), "gopipes-build-"));
process.on("exit", () => rmSync(compiled, { recursive: true }));

const tsc = [join(root, "node_modules/typescript/bin/tsc"), "-p", "packages/tsconfig.build.json"];
const { status } = spawnSync(process.execPath, [...tsc, "--outDir", compiled], {
  cwd: root,
  stdio: [0, 2, 2],
});
if (status !== 0) process.exit(1);

for (const { path, dir } of packages()) {
  const output = join(compiled, path, "src");
  rmSync(join(dir, "dist"), { recursive: true, force: true });
  if (existsSync(output)) cpSync(output, join(dir, "dist"), { recursive: true });
}
