// Every ```ts block in the docs is a whole program, compiled and run here against the built packages.
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { manifestIn, packages, root, TSC } from "../../../.scripts/workspace.mjs";
import { pages, programsIn } from "./pages.js";
import { emptyFolder, start } from "./processes.js";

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

test.each(programs)("$name runs to a clean exit", async ({ file, code }) => {
  const vitest = [join(root, "node_modules/vitest/vitest.mjs"), "run"];
  const cwd = join(project, dirname(file));
  const isVitest = code.includes('from "vitest"');
  if (isVitest) writeFileSync(join(cwd, "main.test.mjs"), 'import "./main.mjs";');
  const ended = await start(process.execPath, isVitest ? vitest : ["main.mjs"], { cwd }).ended;
  expect(ended.code, ended.stdout + ended.stderr).toBe(0);
});
