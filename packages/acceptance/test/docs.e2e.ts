// Every ```ts block in the docs is a whole program, compiled and run here against the built packages.
// Its standard output must be what its `// prints:` comments promise.
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, expect, test, vi } from "vitest";
import { manifestIn, packages, root, TSC } from "../../../.scripts/workspace.mjs";
import { pages, programsIn } from "./pages.js";
import { emptyFolder, start } from "./processes.js";
import { brokenPromise } from "./promised-output.js";

vi.setConfig({ maxConcurrency: 3 });

const project = emptyFolder();
const programs = pages.flatMap(programsIn).map((program) => ({
  ...program,
  name: `${program.page}:${program.line}`,
  file: join(`${program.page}-${program.line}`, "main"),
}));
let compiler: { code: unknown; stdout: string };

/** Lets the programs import the project's packages, and whatever those have installed. */
function linkModules() {
  const targets = new Map<string, string>();
  for (const dir of [...packages().map((found) => found.dir), root]) {
    const { dependencies, devDependencies, optionalDependencies } = manifestIn(dir);
    for (const name of Object.keys({ ...dependencies, ...devDependencies, ...optionalDependencies })) {
      if (existsSync(join(dir, "node_modules", name))) targets.set(name, join(dir, "node_modules", name));
    }
  }
  for (const { dir, manifest } of packages()) targets.set(manifest.name, dir);
  for (const [name, target] of targets.set("gopipes", root)) {
    const link = join(project, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(target, link, "junction");
  }
}

beforeAll(async () => {
  linkModules();
  for (const { file, line, code } of programs) {
    mkdirSync(join(project, dirname(file)), { recursive: true });
    // Padded, so that an error gives the line in the page.
    writeFileSync(join(project, `${file}.mts`), "\n".repeat(line) + code);
  }
  const compilerOptions = {
    strict: true,
    target: "es2023",
    module: "nodenext",
    types: ["node"],
    skipLibCheck: true,
  };
  const files = programs.map(({ file }) => `${file}.mts`);
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
  compiler = await start(process.execPath, [TSC], { cwd: project }).ended;
}, 120_000);

test("every program in the docs type-checks under strict", () => {
  expect(compiler.stdout).toBe("");
  expect(compiler.code).toBe(0);
});

/** Runs a program in a folder of its own, under vitest if it imports that. */
function run({ file, code }: (typeof programs)[number]) {
  const cwd = join(project, dirname(file));
  if (!code.includes('from "vitest"')) return start(process.execPath, ["main.mjs"], { cwd }).ended;
  writeFileSync(join(cwd, "main.test.mjs"), 'import "./main.mjs";');
  return start(process.execPath, [join(root, "node_modules/vitest/vitest.mjs"), "run"], { cwd }).ended;
}

test.concurrent.for(programs)("$name exits cleanly, and prints what it promises", async (program) => {
  const { code, stdout, stderr } = await run(program);
  expect(code, stdout + stderr).toBe(0);
  // What a test prints is its runner's report, which no page promises.
  const isTest = /from "(vitest|node:test)"/.test(program.code);
  expect(brokenPromise(program.code, isTest ? "" : stdout)).toBeUndefined();
});
