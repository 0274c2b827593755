// Packs the root and every public package once, before the packaging checks.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../../../.scripts/workspace.mjs";

export default function pack() {
  const dir = (process.env.GOPIPES_TARBALLS = mkdtempSync(join(tmpdir(), "gopipes-tarballs-")));
  execFileSync(process.execPath, [join(root, ".scripts/tarballs.mjs"), dir], {
    stdio: "pipe",
    maxBuffer: Infinity,
  });
  return () => rmSync(dir, { recursive: true });
}
