// Compiles all the source in one run, and gives each package, the root package and the examples a `dist/`.
// With --public it builds only what is published, which needs nothing that `npm install` does not bring.
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { withEmbeddedCode } from "./embed.mjs";
import { indexedPackages, indexOf } from "./root-package.mjs";
import { importsNode, withRelativeImports } from "./specifiers.mjs";
import {
  closureOf,
  entriesOf,
  filesIn,
  packages,
  publicPackages,
  root,
  runOrExit,
  TSC,
} from "./workspace.mjs";

const publicOnly = process.argv.includes("--public");
const built = (publicOnly ? publicPackages() : packages()).filter(({ dir }) => existsSync(join(dir, "src")));

// In the checkout, so that tsc finds node_modules and a rename stays on one file system.
const staging = mkdtempSync(join(root, ".build-"));
process.on("exit", () => rmSync(staging, { recursive: true }));

function compile() {
  const paths = { gopipes: ["./index.ts"] };
  for (const found of built) {
    for (const { subpath, module } of entriesOf(found)) {
      paths[`@gopipes/${subpath}`] = paths[`gopipes/${subpath}`] = [join(found.dir, "src", `${module}.ts`)];
    }
  }
  const sources = built.map(({ dir }) => join(dir, "src"));
  const config = {
    extends: "../packages/tsconfig.build.json",
    compilerOptions: { rootDir: "..", outDir: "out", paths },
    include: ["index.ts", ...sources, ...(publicOnly ? [] : ["../examples/*.ts"])],
  };
  // tsc refuses an index in which two packages export different things under one name.
  writeFileSync(join(staging, "index.ts"), indexOf(indexedPackages()));
  writeFileSync(join(staging, "tsconfig.json"), JSON.stringify(config));
  runOrExit("tsc", process.execPath, [TSC, "-p", staging]);
}

function compiled(...path) {
  const dir = join(staging, "out", ...path);
  return filesIn(dir).map((file) => [file, readFileSync(join(dir, file), "utf8")]);
}

/** Replaces changed files one by one, so that a running process never finds one missing or half-written. */
function update(dist, files) {
  const next = join(staging, "next");
  for (const [file, text] of files) {
    const path = join(dist, file);
    if (existsSync(path) && readFileSync(path, "utf8") === text) continue;
    writeFileSync(next, text);
    if (text.startsWith("#!")) chmodSync(next, 0o755);
    mkdirSync(dirname(path), { recursive: true });
    renameSync(next, path);
  }
  const kept = new Set(files.map(([file]) => file));
  for (const file of filesIn(dist)) if (!kept.has(file)) rmSync(join(dist, file), { force: true });
}

compile();

const all = compiled(basename(staging));
const needNode = new Set();
for (const { name, path, dir, manifest } of built) {
  const files = withEmbeddedCode(name, compiled("packages", path, "src"));
  update(join(dir, "dist"), files);
  // The rest of core does not import these.
  const own = files.filter(([file]) => name !== "core" || !["fs.js", "net.js", "tls.js"].includes(file));
  if (importsNode(own)) needNode.add(name);
  if (!manifest.private) all.push(...files.map(([file, text]) => [join(name, file), text]));
}
const portable = indexedPackages().filter(
  (found) => !closureOf(found).some(({ name }) => needNode.has(name)),
);
all.push(["browser.js", indexOf(portable)]);
update(join(root, "dist"), withRelativeImports(all));

if (!publicOnly) {
  const programs = compiled("examples").filter(([file]) => file.endsWith(".js"));
  update(join(root, "examples/dist"), programs);
}
