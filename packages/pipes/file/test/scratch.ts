import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** A folder that lasts as long as the test. */
export function scratch() {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "gopipes-file-")));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  return dir;
}
