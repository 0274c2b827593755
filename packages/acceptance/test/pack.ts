// Packs the root and every public package once, before the packaging checks.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PNPM, publicPackages, root } from "../../../.scripts/workspace.mjs";

export default function pack() {
  const dir = (process.env.GOPIPES_TARBALLS = mkdtempSync(join(tmpdir(), "gopipes-tarballs-")));
  const options = { cwd: root, env: { ...process.env, npm_config_loglevel: "error" } };
  const filters = publicPackages().map(({ manifest }) => `--filter=${manifest.name}`);
  // pnpm turns `workspace:` into versions, and adds the root's licence.
  execFileSync("npx", ["-y", PNPM, ...filters, "pack", "--pack-destination", dir], options);
  execFileSync("npm", ["pack", "--pack-destination", dir], options);
  return () => rmSync(dir, { recursive: true });
}
