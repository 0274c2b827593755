// gopipes under the bundlers, loaders and test runners that the manual names. They share one install.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { installed } from "@gopipes/test-support/installed";
import { until } from "@gopipes/test-support/until";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { publicEntriesOf, publicPackages, TSC } from "../../../.scripts/workspace.mjs";
import { portable, serve, visit } from "./browser.js";
import { addPrograms, MANUAL, NODE_TYPES, projectWith, rootManifest, tarballOf } from "./consumer.js";
import { blockWith } from "./pages.js";
import { emptyFolder, start, succeed } from "./processes.js";

/** Each runs on the oldest Node that is supported. */
const TOOLS = [
  "@swc/core@^1.16.0",
  "@swc/jest@^0.2.39",
  "esbuild@^0.28.0",
  "jest@^30.0.0",
  "tsx@^4.23.0",
  "vite@^8.0.0",
  `vitest@${rootManifest.devDependencies.vitest}`,
];

let cwd: string;

beforeAll(async () => {
  cwd = await projectWith(NODE_TYPES, tarballOf(rootManifest), ...TOOLS);
  addPrograms(cwd, ["smoke.ts", "names.ts", "timed.ts"]);
  await succeed(process.execPath, [TSC, "--noCheck", "--outDir", "js"], { cwd });
});

const textOf = (...path: string[]) => readFileSync(join(...path), "utf8");

/** Writes files into a new folder of the project, and gives that folder. */
function folderWith(name: string, files: Record<string, string>) {
  mkdirSync(join(cwd, name));
  for (const [file, text] of Object.entries(files)) writeFileSync(join(cwd, name, file), text);
  return join(cwd, name);
}

const bin = (tool: string) => join(cwd, "node_modules/.bin", tool);

/** Runs a tool, which must succeed and print no warning. */
async function quietly(tool: string, args: string[], dir = cwd) {
  expect(await start(bin(tool), args, { cwd: dir }).ended).toEqual({ code: 0, stdout: "", stderr: "" });
}

/** Gives the folder of the minified bundles, which is far from any `node_modules`. */
async function esbuild(...args: string[]) {
  const out = emptyFolder();
  await quietly("esbuild", ["--bundle", "--minify", "--log-level=warning", `--outdir=${out}`, ...args]);
  return out;
}

describe("for a browser,", () => {
  const HTML = `<!doctype html><link rel="icon" href="data:,"><script type="module" src="/main.js"></script>`;
  let site: string;
  let nodeOnly: string;
  let names: string[];

  beforeAll(async () => {
    site = folderWith("site", {
      "index.html": HTML,
      "main.js": `
        import * as gopipes from "gopipes";
        import "./portable.js";
        console.log(Object.keys(gopipes).sort().join());`,
      "portable.js": textOf(cwd, "js/portable.js").replace(/"gopipes\/[\w-]+"/g, '"gopipes"'),
      "expect.js": textOf(cwd, "js/expect.js"),
    });
    nodeOnly = folderWith("node-only", {
      "index.html": HTML,
      "main.js": `import { UDPPipe } from "gopipes"; UDPPipe.new({});`,
    });
    const program = `
      const modules = await Promise.all(process.argv.slice(1).map((name) => import("gopipes/" + name)));
      console.log(JSON.stringify(modules.flatMap(Object.keys)));`;
    const args = ["--input-type=module", "-e", program, ...portable.map(({ name }) => name)];
    names = [...new Set<string>(JSON.parse(await succeed(process.execPath, args, { cwd })))].sort();
  });

  async function expectToRun(url: string) {
    const { said } = await visit(url);
    await until(() =>
      expect(said).toEqual([expect.stringContaining("unheard"), "portable: ok", names.join()]),
    );
  }

  describe.runIf(installed("chromium"))("all that needs no operating system runs from", () => {
    test("an esbuild bundle", async () => {
      await expectToRun(await serve(await esbuild("site/main.js", "--format=esm"), HTML));
    });

    test("a Vite build", async () => {
      await quietly("vite", ["build", "--logLevel=warn"], site);
      await expectToRun(await serve(join(site, "dist"), textOf(site, "dist/index.html")));
    });

    test("Vite's development server", async () => {
      const vite = start(bin("vite"), ["--host=127.0.0.1", "--port=0"], { cwd: site });
      onTestFinished(() => vite.stop().then(() => {}));
      await expectToRun(await until(() => /http:\/\/127\.0\.0\.1:\d+\//.exec(vite.output.stdout)![0]));
    });
  });

  test.each([
    ["esbuild", ["--bundle", "main.js"], "No matching export"],
    ["vite", ["build"], "is not exported"],
  ])("%s names a pipe that needs Node, and the module that lacks it", async (tool, args, words) => {
    const { code, stderr } = await start(bin(tool), args, { cwd: nodeOnly }).ended;
    expect(code).toBe(1);
    for (const part of [words, '"UDPPipe"', "gopipes/dist/browser.js"]) expect(stderr).toContain(part);
    expect(stderr).not.toMatch(/"node:/);
  });
});

describe("a minified bundle for Node", () => {
  const ESM = ["--platform=node", "--format=esm", "--out-extension:.js=.mjs"];
  const CJS = ["--platform=node", "--format=cjs", "--out-extension:.js=.cjs"];
  let out: string;
  beforeAll(async () => {
    out = await esbuild(...ESM, "smoke.ts", "names.ts", "threads.ts");
  });

  const namesSeen = () => succeed(process.execPath, ["names.mjs"], { cwd: out }).then(JSON.parse);

  test("runs the pipes, with a socket, a file and threads", async () => {
    expect(await succeed(process.execPath, ["smoke.mjs"], { cwd: out })).toBe("portable: ok\nsmoke: ok\n");
  });

  test("has the pipes' own names in reports and errors", async () => {
    expect(await namesSeen()).toMatchObject({
      stages: ["GeneratorPipe", "ConverterPipe", "BufferPipe", "NullConsumePipe"],
      refusals: [
        /^ConverterPipe concurrency must be/,
        /^BufferPipe size must be/,
        /^BufferPipe channel must be/,
      ].map((text) => expect.stringMatching(text)),
    });
  });

  test("has the errors' own names", async () => {
    expect((await namesSeen()).errors).toEqual(["ChannelClosedError", "DecodeError", "SubprocessError"]);
  });

  test.each([
    ["mjs", ESM],
    ["cjs", CJS],
  ])("runs a WorkerPipe's module that is a second entry point, as .%s", async (extension, flags) => {
    const dir = await esbuild(...flags, "threads.ts", "square.ts");
    const args = [`threads.${extension}`, `square.${extension}`];
    expect(await succeed(process.execPath, args, { cwd: dir })).toBe("4,9\n");
  });

  test("says in a few words what to do when a WorkerPipe's module was left behind", async () => {
    const { stderr } = await start(process.execPath, ["threads.mjs", "gone.mjs"], { cwd: out }).ended;
    expect(stderr).toMatch(/WorkerPipe could not load .*gone\.mjs.*second entry point/);
    expect(stderr).not.toContain("%20");
  });

  test("loads every subpath, with the packages that the manual leaves out", async () => {
    const imports = publicPackages()
      .flatMap(publicEntriesOf)
      .map(({ subpath }, index) => `export * as m${index} from "gopipes/${subpath}";\n`);
    const dir = folderWith("server", { "main.js": `${imports.join("")} console.log("loaded");` });
    await succeed("sh", ["-ec", blockWith(MANUAL, "npx esbuild")], { cwd: dir });
    expect(await succeed(process.execPath, ["out/main.js"], { cwd: dir })).toBe("loaded\n");
  });
});

describe.each(["module", "commonjs"])("under tsx, in a package of the type %s,", (type) => {
  let dir: string;
  beforeAll(() => {
    dir = folderWith(`tsx-${type}`, { "package.json": JSON.stringify({ type }) });
    for (const file of ["threads.ts", "square.ts", "expect.ts"]) cpSync(join(cwd, file), join(dir, file));
  });

  test.each([
    "npx tsx threads.ts square.ts",
    "node --import tsx threads.ts square.js",
    "NODE_OPTIONS=--import=tsx node threads.ts square.ts",
  ])("a WorkerPipe's module may be TypeScript: %s", async (command) => {
    expect(await succeed("sh", ["-ec", command], { cwd: dir })).toBe("4,9\n");
  });
});

test("jest finds the pipes that need Node, even when it asks for `browser` as its jsdom environment does", async () => {
  const jest = { testEnvironmentOptions: { customExportConditions: ["browser"] } };
  const dir = folderWith("jest-browser", {
    "package.json": JSON.stringify({ type: "module", jest }),
    "udp.test.js": `import { UDPPipe } from "gopipes"; test("UDPPipe", () => expect(UDPPipe).toBeDefined());`,
  });
  expect(await succeed("sh", ["-ec", `exec 2>&1\n${blockWith(MANUAL, "npx jest")}`], { cwd: dir })).toMatch(
    /1 passed/,
  );
});

describe("fake timers move BatchPipe, RetryPipe, RateLimiterPipe and OnlyOncePipe in", () => {
  async function expectFourPasses(
    name: string,
    command: string,
    summary: RegExp,
    files: Record<string, string>,
  ) {
    const shared = { "timed.js": textOf(cwd, "js/timed.js"), "expect.js": textOf(cwd, "js/expect.js") };
    const dir = folderWith(name, { "package.json": '{ "type": "module" }', ...shared, ...files });
    expect(await succeed("sh", ["-ec", `exec 2>&1\n${command}`], { cwd: dir })).toMatch(summary);
  }

  const testsFor = (tool: "jest" | "vi") => `
    for (const [name, run] of Object.entries(cases)) {
      test(name, async () => {
        ${tool}.useFakeTimers();
        await run((ms) => ${tool}.advanceTimersByTimeAsync(ms));
        ${tool}.useRealTimers();
      });
    }`;

  test("vitest", () =>
    expectFourPasses("vitest", "npx vitest run", /Tests +4 passed \(4\)/, {
      "timed.test.js": `import { test, vi } from "vitest"; import { cases } from "./timed.js"; ${testsFor("vi")}`,
    }));

  test("jest, with ES modules", () =>
    expectFourPasses("jest-esm", blockWith(MANUAL, "npx jest"), /Tests: +4 passed, 4 total/, {
      "timed.test.js": `import { jest } from "@jest/globals"; import { cases } from "./timed.js"; ${testsFor("jest")}`,
    }));

  test("jest, with CommonJS and TypeScript", () =>
    expectFourPasses("jest-cjs", "npx jest --no-cache", /Tests: +4 passed, 4 total/, {
      "package.json": "{}",
      "jest.config.cjs": blockWith(MANUAL, "jest.config.cjs"),
      "timed.test.ts": `const { cases }: { cases: object } = require("./timed.js"); ${testsFor("jest")}`,
    }));

  test("node:test", () =>
    expectFourPasses("node-test", "node --test --test-reporter=tap", /# pass 4\n# fail 0/, {
      "timed.test.js": `
        import { test } from "node:test";
        import { cases } from "./timed.js";
        const realImmediate = setImmediate;
        for (const [name, run] of Object.entries(cases)) {
          test(name, ({ mock }) => {
            mock.timers.enable();
            return run(async (ms) => {
              await new Promise(realImmediate);
              mock.timers.tick(ms);
              await new Promise(realImmediate);
            });
          });
        }`,
    }));
});
