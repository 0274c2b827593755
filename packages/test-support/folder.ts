import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** An empty folder that lasts as long as the test. */
export function folder() {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "gopipes-test-")));
  onTestFinished(() => rmSync(dir, { recursive: true }), 120_000);
  return dir;
}
