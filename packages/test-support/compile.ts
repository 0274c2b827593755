import { spawnSync } from "node:child_process";
import { TSC } from "../../.scripts/workspace.mjs";

/** Runs the type checker on the project in the folder `dir`. */
export function compile(dir: string) {
  const { status, stdout } = spawnSync(process.execPath, [TSC, "-p", dir], { encoding: "utf8" });
  return { status, stdout };
}
