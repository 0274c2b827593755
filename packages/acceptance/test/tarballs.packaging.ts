import { readFileSync } from "node:fs";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { describe, expect, test } from "vitest";
import { publicEntriesOf, publicPackages } from "../../../.scripts/workspace.mjs";
import { rootManifest, tarballOf, toolPath } from "./consumer.js";
import { emptyFolder, succeed } from "./processes.js";

const manifests = [rootManifest, ...publicPackages().map(({ manifest }) => manifest)];
const subpaths = publicPackages()
  .flatMap(publicEntriesOf)
  .map(({ subpath }) => subpath);

describe.each(manifests)("the tarball of $name", (manifest) => {
  const tarball = tarballOf(manifest);

  test("has a README and the licence, and no tests", async () => {
    const files = (await succeed("tar", ["-tzf", tarball])).split("\n");
    expect(["README.md", "LICENSE"].filter((file) => !files.includes(`package/${file}`))).toEqual([]);
    expect(files.filter((file) => file.includes("/test/"))).toEqual([]);
  });

  test("passes publint", async () => {
    const { messages, pkg } = await publint({
      pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer },
      level: "warning",
    });
    expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
  });

  // The command has nothing to import.
  if (!manifest.exports) return;

  test("passes attw", async () => {
    // attw does not expand the root's `./*`.
    const entries = manifest === rootManifest ? ["--include-entrypoints", ...subpaths] : [];
    // Every Node that is supported can require() an ES module.
    const args = [tarball, "--ignore-rules", "cjs-resolves-to-esm", "--no-definitely-typed", ...entries];
    expect(await succeed(toolPath(".bin/attw"), args, { cwd: emptyFolder() })).toContain("🟢");
  });
});
