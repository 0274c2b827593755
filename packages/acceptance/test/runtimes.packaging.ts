import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { installed, pathOf } from "@gopipes/test-support/installed";
import { until } from "@gopipes/test-support/until";
import { beforeAll, describe, expect, test } from "vitest";
import { declaredBy, manifestIn, TSC } from "../../../.scripts/workspace.mjs";
import { portable, serve, visit } from "./browser.js";
import { addPrograms, expectIngest, NODE_TYPES, projectWith, rootManifest, tarballOf } from "./consumer.js";
import { emptyFolder, succeed } from "./processes.js";

let project: string;

beforeAll(async () => {
  project = await projectWith(NODE_TYPES, tarballOf(rootManifest));
  addPrograms(project, ["smoke.ts"]);
  await succeed(process.execPath, [TSC, "--noCheck"], { cwd: project });
});

// Neither may call home.
Object.assign(process.env, { DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" });

/** npm's `node` is not from Node's makers, so it is only for machines that have no micromamba. */
async function fetchNode(major: string) {
  if (!pathOf("micromamba")) return fromNpm(`node@${major}`, "node -e");
  const prefix = join(emptyFolder(), "env");
  const channel = ["--override-channels", "--channel", "conda-forge"];
  await succeed("micromamba", ["create", "--yes", "--prefix", prefix, ...channel, `nodejs=${major}`]);
  return join(prefix, "bin/node");
}

async function fromNpm(spec: string, evaluate: string) {
  const script = `${evaluate} "console.log(process.execPath)"`;
  return (await succeed("npx", ["-y", "-p", spec, "-c", script], { cwd: emptyFolder() })).trim();
}

describe.each([
  { spec: "node@22", fetch: () => fetchNode("22"), flags: [] },
  { spec: "node@24", fetch: () => fetchNode("24"), flags: [] },
  { spec: "bun@1", fetch: () => fromNpm("bun@1", "bun -e"), flags: ["--no-install"] },
  { spec: "deno@2", fetch: () => fromNpm("deno@2", "deno eval"), flags: ["run", "--allow-all"] },
])("on $spec", ({ spec, fetch, flags }) => {
  let runtime: string;

  beforeAll(async () => {
    runtime = await fetch();
    const [version] = (await succeed(runtime, ["--version"])).split("\n");
    console.log(`${spec} is ${version}`);
    expect(/\d+/.exec(version!)?.[0]).toBe(spec.split("@")[1]);
  });

  test("the pipes run, and a datagram is echoed and written to a file", async () => {
    const stdout = await succeed(runtime, [...flags, join(project, "smoke.js")], { cwd: emptyFolder() });
    expect(stdout).toBe("portable: ok\nsmoke: ok\n");
  });

  test("the command ingests a datagram", () =>
    expectIngest(runtime, [...flags, join(project, "node_modules/gopipes", rootManifest.bin.gopipes)]));
});

/** Where a page with no bundler finds each portable package, and the packages that those depend on. */
function importMap() {
  const imports = Object.fromEntries(
    portable.map(({ name }) => [`gopipes/${name}`, `/node_modules/gopipes/dist/${name}/index.js`]),
  );
  const { resolve } = createRequire(join(project, "package.json"));
  const needed = new Set(portable.flatMap(({ manifest }) => declaredBy(manifest)));
  for (const name of needed) {
    if (name.startsWith("@gopipes/")) continue;
    imports[name] = `/${relative(project, resolve(name))}`;
    for (const next of declaredBy(manifestIn(join(project, "node_modules", name)))) needed.add(next);
  }
  return `<script type="importmap">${JSON.stringify({ imports })}</script>`;
}

test.runIf(installed("chromium"))(
  "channel and the pipes that need no operating system run in Chromium",
  async () => {
    const { page, said } = await visit(await serve(project, `<!doctype html>${importMap()}`));
    for (const { name } of portable) {
      expect(await page.evaluate(`import("gopipes/${name}").then(Object.keys)`), name).not.toEqual([]);
    }
    await page.evaluate(`import("/portable.js").then(() => {})`);
    await until(() => expect(said).toEqual([expect.stringContaining("unheard"), "portable: ok"]));
  },
);
