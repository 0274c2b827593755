import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { describe, expect, test } from "vitest";
import { publicEntriesOf, publicPackages, root } from "../../../.scripts/workspace.mjs";
import { MANUAL, rootManifest, tarballOf, toolPath } from "./consumer.js";
import { blockWith } from "./pages.js";
import { emptyFolder, start, succeed } from "./processes.js";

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

describe("npm run tarballs", () => {
  const script = join(root, ".scripts/tarballs.mjs");
  const pack = (...args: string[]) => succeed(process.execPath, [script, ...args]);

  test.each([MANUAL, "README.md"])(
    "as %s has it, prints an install after which the README's unit test passes",
    async (page) => {
      const names = /-- \S+ (.+)/.exec(blockWith(page, "npm run tarballs"))![1]!.split(" ");
      const dir = join(emptyFolder(), "Ada's tarballs");
      const install = await pack(dir, ...names);

      const cwd = emptyFolder();
      await succeed("sh", ["-ec", `npm init -y\n${install}`], { cwd, env: { npm_config_offline: "true" } });
      expect(readdirSync(join(cwd, "node_modules/@gopipes"))).toEqual([
        "channel",
        "core",
        "retry",
        "testing",
      ]);
      expect(readdirSync(dir).filter((file) => file.endsWith(".tgz"))).toHaveLength(4);

      writeFileSync(join(cwd, "retry.test.mjs"), blockWith("README.md", "node:test"));
      expect(await succeed(process.execPath, ["--test"], { cwd })).toMatch(/ pass 1$/m);
    },
  );

  test("tells pnpm of each tarball in the folder, those of an earlier run too", async () => {
    const dir = emptyFolder();
    await pack(dir, "@gopipes/gelf");
    await pack(dir, "group");
    const overridden = readFileSync(join(dir, "pnpm-overrides.yaml"), "utf8").match(
      /(?<="@gopipes\/)[\w-]+/g,
    );
    expect(overridden?.sort()).toEqual(["channel", "codecs", "core", "gelf", "group"]);
  });

  test.each(["retyr", "bench"])(
    "refuses %s, which is no public package, and writes nothing",
    async (name) => {
      const cwd = emptyFolder();
      const { code, stderr } = await start(process.execPath, [script, "out", "retry", name], { cwd }).ended;
      expect(stderr).toContain(`There is no package named "${name}".`);
      expect(stderr).toMatch(/NAME is one of: .*, retry, /);
      expect(code).toBe(2);
      expect(readdirSync(cwd)).toEqual([]);
    },
  );
});
