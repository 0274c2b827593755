// Starts a pipe's package from pipe-template/, and wires it in. Usage: npm run new-pipe -- NAME
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { filesIn, manifestIn, packages, refuse, root, runOrExit } from "./workspace.mjs";

const TEMPLATE = join(root, ".scripts/pipe-template");
const DESCRIPTION = "A pipe that drops its first items, and passes the rest";

/** Folders and entry points that mean something to the build, to git or to the tests; and Windows' devices. */
const RESERVED = /^(browser|coverage|dist|index|internal|pipes|src|test|con|prn|aux|nul|(com|lpt)\d)$/;

/** `drop-first` and `drop-first-pipe` both give the `DropFirst` of `DropFirstPipe`. */
const stemOf = (name) => name.replace(/-pipe$/, "").replace(/(?:^|-)(.)/g, (_, first) => first.toUpperCase());

function checkName(args) {
  const [name] = args;
  if (args.length !== 1) refuse("Give the pipe one name, such as drop-first: npm run new-pipe -- NAME");
  if (!/^[a-z][a-z\d]*(-[a-z\d]+)*$/.test(name) || name.length > 40) {
    refuse(
      "A pipe's name must be lower-case words joined by hyphens, such as drop-first, " +
        `and at most 40 characters, got ${JSON.stringify(name)}`,
    );
  }
  const refuseAs = (problem) => refuse(`The name ${name} ${problem}. Choose another.`);
  if (RESERVED.test(name)) refuseAs("is reserved");
  for (const path of [`packages/${name}`, `packages/pipes/${name}`]) {
    if (existsSync(join(root, path))) refuseAs(`is taken by ${path}`);
  }
  // `gopipes` exports the pipes side by side, so no two may export one name.
  const exported = new RegExp(`^export .*?\\b(${stemOf(name)}(?:Pipe|Options))\\b`, "m");
  for (const { dir, manifest } of packages()) {
    const record = join(dir, "api.txt");
    const clash = existsSync(record) && exported.exec(readFileSync(record, "utf8"));
    if (clash) refuseAs(`would export ${clash[1]}, which ${manifest.name} has`);
  }
  return name;
}

function writePackage(name, dir) {
  const filled = (text) => text.replaceAll("__name__", name).replaceAll("__Name__", stemOf(name));
  for (const file of filesIn(TEMPLATE)) {
    const path = join(dir, filled(file).replace(/\.in$/, ""));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, filled(readFileSync(join(TEMPLATE, file), "utf8")));
  }
  const model = manifestIn(join(root, "packages/pipes/throttle"));
  const manifest = { ...model, name: `@gopipes/${name}`, description: DESCRIPTION };
  writeFileSync(join(dir, "package.json"), JSON.stringify(manifest, null, 2));
}

function listInReadme(name, path) {
  const readme = join(root, "README.md");
  const lines = readFileSync(readme, "utf8").split("\n");
  const last = lines.findLastIndex((line) => /^\| \[[^\]]+\]\(packages\/pipes\//.test(line));
  const row = `| [${stemOf(name)}Pipe](${path}/README.md) | \`${name}\` | Drops its first items, and passes the rest |`;
  writeFileSync(readme, lines.toSpliced(last + 1, 0, row).join("\n"));
}

const name = checkName(process.argv.slice(2));
const path = `packages/pipes/${name}`;

writePackage(name, join(root, path));
listInReadme(name, path);
console.error(`gopipes: wrote ${path}`);
runOrExit("sync", process.execPath, [".scripts/sync.mjs"]);
runOrExit("formatting", "npx", ["oxfmt", path, "README.md"]);
runOrExit("the set-up", process.execPath, [".scripts/setup.mjs"]);

console.log(`
@gopipes/${name} is ready. For now, ${stemOf(name)}Pipe drops its first items. To make it yours:

1. Write the pipe in ${path}/src/${name}.ts. docs/writing-a-pipe.md explains the base classes.
2. Test it in ${path}/test/${name}.test.ts:
     npm run watch -- pipes/${name}/
3. Say what it does in its README.md and package.json, and on its line in the root's README.md.
4. Record its API, and the change for the next release:
     npm run api
     npm run changeset`);
