import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { filesIn, isPipe, publicPackages, TSC } from "../../../.scripts/workspace.mjs";
import { chromiumOptions } from "../../testing/test/chromium.js";
import { installed, pathOf } from "../../testing/test/installed.js";
import { addPrograms, expectIngest, NODE_TYPES, projectWith, rootManifest, tarballOf } from "./consumer.js";
import { emptyFolder, succeed } from "./processes.js";

/** Every other pipe must load in a browser. */
const NEED_A_SYSTEM = ["file", "jetstream", "reliable-udp", "spool", "udp", "worker"];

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

/** Serves the project's scripts as they are, with no bundler, and a page that maps each name to one. */
async function serve(names: string[]) {
  const imports = Object.fromEntries(
    names.map((name) => [`gopipes/${name}`, `/node_modules/gopipes/dist/${name}/index.js`]),
  );
  const page = `<!doctype html><script type="importmap">${JSON.stringify({ imports })}</script>`;
  const scripts = new Set(filesIn(project).map((file) => `/${file}`));
  const server = createServer(({ url = "/" }, response) => {
    response.setHeader("content-type", scripts.has(url) ? "text/javascript" : "text/html");
    response.end(scripts.has(url) ? readFileSync(join(project, url)) : page);
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

test.runIf(installed("chromium"))(
  "channel and the pipes that need no operating system run in Chromium",
  async () => {
    const names = publicPackages()
      .filter((found) =>
        isPipe(found) ? !NEED_A_SYSTEM.includes(found.name) : /^(channel|core|stream)$/.test(found.name),
      )
      .map(({ name }) => name);
    const browser = await chromium.launch(chromiumOptions());
    onTestFinished(() => browser.close());
    console.log(`Chromium is ${browser.version()}`);
    const page = await browser.newPage();
    const said: string[] = [];
    page.on("console", (message) => said.push(message.text()));
    page.on("pageerror", (error) => said.push(`uncaught: ${error.message}`));
    await page.goto(await serve(names));

    for (const name of names) {
      expect(await page.evaluate(`import("gopipes/${name}").then(Object.keys)`), name).not.toEqual([]);
    }
    await page.evaluate(`import("/portable.js").then(() => {})`);
    await expect.poll(() => said).toEqual([expect.stringContaining("unheard"), "portable: ok"]);
  },
);
