import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { derivedFields } from "../../../.scripts/root-package.mjs";
import { withRelativeImports } from "../../../.scripts/specifiers.mjs";
import {
  filesIn,
  isPipe,
  manifestIn,
  publicEntriesOf,
  publicPackages,
  root,
  typesVersionsOf,
} from "../../../.scripts/workspace.mjs";
import { emptyFolder, succeed } from "./processes.js";

const manifest = manifestIn(root);

const evaluate = (cwd: string, program: string) =>
  succeed(process.execPath, ["--input-type=module", "-e", program], { cwd }).then(JSON.parse);

const namesIn = (specifiers: string[]) => `
  const names = {};
  for (const one of ${JSON.stringify(specifiers)}) names[one] = Object.keys(await import(one));
  console.log(JSON.stringify(names));`;

test.each(Object.entries(derivedFields()))("the root's %s follow from the packages' own", (field, value) => {
  expect(manifest[field], "run `npm run sync`").toEqual(value);
});

test("each package's typesVersions follow from its exports", () => {
  for (const { manifest } of publicPackages())
    expect(manifest.typesVersions, `${manifest.name}: run \`npm run sync\``).toEqual(
      typesVersionsOf(manifest.exports),
    );
});

test("two packages may not ask for different versions of one dependency", () => {
  const needing = (range: string) => ({ manifest: { name: range, dependencies: { lmdb: range } } });
  expect(() => derivedFields([needing("^2.0.0"), needing("^3.0.0")] as never)).toThrow("make them agree");
});

test("every package has the root's version", () => {
  const versions = new Set(publicPackages().map((found) => found.manifest.version));
  expect([...versions]).toEqual([manifest.version]);
});

test.each(["dist/cli/main.js", "packages/cli/dist/main.js"])("%s knows its version", async (main) => {
  expect(await succeed(process.execPath, [join(root, main), "--version"])).toBe(`${manifest.version}\n`);
});

test("each package is a subpath, and gopipes exports channel, core, group, stream and the light pipes", async () => {
  const subpaths = publicPackages()
    .flatMap(publicEntriesOf)
    .map(({ subpath }) => `gopipes/${subpath}`);
  const names = await evaluate(root, namesIn(["gopipes", ...subpaths]));
  const members = publicPackages()
    .filter((found) => isPipe(found) || /^(channel|core|group|stream)$/.test(found.name))
    .filter(({ name }) => !/^(spool|jetstream|gelf|tcp|http|aggregate)$/.test(name));
  expect(new Set(names.gopipes)).toEqual(new Set(members.flatMap(({ name }) => names[`gopipes/${name}`])));
  expect(names["gopipes/core/author"]).toContain("checkInteger");
});

test("importing gopipes loads no other package than p-limit", async () => {
  const alone = emptyFolder();
  for (const path of ["dist", "package.json"])
    cpSync(join(root, path), join(alone, path), { recursive: true });
  mkdirSync(join(alone, "node_modules"));
  symlinkSync(join(root, "node_modules/p-limit"), join(alone, "node_modules/p-limit"), "junction");
  expect((await evaluate(alone, namesIn(["gopipes"]))).gopipes).toContain("Channel");
});

test("there is one Channel class", () => {
  const defines = (file: string) =>
    /^export class Channel\b/m.test(readFileSync(join(root, "dist", file), "utf8"));
  expect(filesIn(join(root, "dist")).filter(defines)).toEqual([join("channel", "channel.js")]);
});

test.each([
  ["a.js", `import { a } from "@gopipes/core";`, `import { a } from "./core/index.js";`],
  ["x/y/a.js", `export * from "@gopipes/core/author";`, `export * from "../../core/author.js";`],
  ["x/a.js", `() => import("@gopipes/udp");`, `() => import("../udp/index.js");`],
  ["x/a.d.ts", `type A = import("@gopipes/core").Stats;`, `type A = import("../core/index.js").Stats;`],
  ["x/a.js", `// import "@gopipes/core"\nSymbol.for("@gopipes/core"); 'from "@gopipes/core"';`, undefined],
])("only specifiers are made relative: %s, %j", (file, text, expected = text) => {
  expect(withRelativeImports([[file, text]])).toEqual([[file, expected]]);
});

test("each pipe's class states its name, which a minifier would take, and its options", async () => {
  const entries = publicPackages().map(({ manifest }) => manifest.name.replace("@", ""));
  const program = `
    const found = {};
    for (const entry of ${JSON.stringify(entries.filter((entry) => !/\/(core|cli)$/.test(entry)))})
      for (const [name, Class] of Object.entries(await import(entry)))
        if (Class?.prototype?.report && Class.prototype.listen)
          found[name] = Class.pipeName === name && Object.hasOwn(Class, "pipeOptions");
    console.log(JSON.stringify(found));`;
  const found = Object.entries(await evaluate(root, program));
  expect(found.length).toBeGreaterThan(30);
  expect(found.filter(([, states]) => !states)).toEqual([]);
});
