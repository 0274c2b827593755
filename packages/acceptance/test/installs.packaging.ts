import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { specifiersIn } from "../../../.scripts/specifiers.mjs";
import {
  closureOf,
  declaredBy,
  filesIn,
  isPipe,
  PNPM,
  publicEntriesOf,
  publicPackages,
  TSC,
} from "../../../.scripts/workspace.mjs";
import {
  addPrograms,
  expectIngest,
  MANUAL,
  NODE_TYPES,
  projectWith,
  rootManifest,
  tarballOf,
  toolPath,
} from "./consumer.js";
import { blockWith, read } from "./pages.js";
import { emptyFolder, succeed } from "./processes.js";
import { freshClone, snapshot } from "./snapshot.js";

const workspace = new Map(publicPackages().map((found) => [found.manifest.name, found]));

/** Each is given a name, as TypeScript 5 lets a bare import of a missing module pass. */
const importsOf = (scope: string, found) =>
  publicEntriesOf(found)
    .map(({ subpath }) => `${scope}/${subpath}`)
    .map((specifier) => `export * as ${specifier.replace(/\W/g, "_")} from "${specifier}";\n`)
    .join("");

const OLDEST_TYPESCRIPT = /TypeScript (\d+\.\d+) or later/.exec(read(MANUAL))![1]!;

async function expectCommand(cwd: string) {
  const command = join(cwd, "node_modules/.bin/gopipes");
  expect(await succeed(command, ["--version"])).toBe(`${rootManifest.version}\n`);
  await expectIngest(command);
}

describe.each([...workspace.values()])("$manifest.name, installed alone,", (found) => {
  const { manifest, dir } = found;
  let cwd: string;
  beforeAll(async () => {
    cwd = await projectWith(...closureOf(found).map((one) => tarballOf(one.manifest)));
  });

  if (manifest.bin) test("ingests a datagram", () => expectCommand(cwd));
  else {
    test("can be imported", async () => {
      const program = `${importsOf("@gopipes", found)} console.log("imported")`;
      expect(await succeed(process.execPath, ["--input-type=module", "-e", program], { cwd })).toBe(
        "imported\n",
      );
    });
  }

  test("declares all that it imports, even lazily or for a type", () => {
    const imported = filesIn(join(dir, "dist"))
      .flatMap((file) => specifiersIn(file, readFileSync(join(dir, "dist", file), "utf8")))
      .filter(({ value }) => !/^(\.|node:)/.test(value))
      .map(({ value }) => /^(@[^/]+\/)?[^/]+/.exec(value)![0]);
    expect(imported.filter((name) => !declaredBy(manifest).includes(name))).toEqual([]);
  });

  if (!isPipe(found)) return;

  test("brings only core, channel and what it declares", async () => {
    // Besides other pipes, a pipe may use the codecs and io, which depend on no pipe.
    const composed = closureOf(found)
      .filter((one) => isPipe(one) || ["codecs", "io"].includes(one.name))
      .map((one) => one.manifest.name);
    const own = composed
      .flatMap((name) => declaredBy(workspace.get(name)!.manifest))
      .filter((name) => !workspace.has(name));
    const query = async (selector: string) =>
      JSON.parse(await succeed("npm", ["query", selector], { cwd })).map(({ name }) => name);
    const thirdParty =
      own.length > 0 ? await query(own.map((name) => `[name="${name}"], [name="${name}"] *`).join()) : [];
    const installed = Object.keys(
      JSON.parse(readFileSync(join(cwd, "node_modules/.package-lock.json"), "utf8")).packages,
    ).map((path) => path.split("node_modules/").at(-1));
    expect(new Set(installed)).toEqual(
      new Set(["@gopipes/channel", "@gopipes/core", ...composed, ...thirdParty]),
    );
  });
});

test("gopipes installs from its tarball, and ingests a datagram", async () => {
  await expectCommand(await projectWith(tarballOf(rootManifest)));
});

test("one pipe installs with pnpm, as the manual says, and brings only what it needs", async () => {
  const cwd = emptyFolder();
  writeFileSync(join(cwd, "package.json"), "{}");
  const recipe = blockWith(MANUAL, "pnpm add").replaceAll("/tmp/gopipes", process.env.GOPIPES_TARBALLS!);
  await succeed("sh", ["-ec", `pnpm() { npx -y ${PNPM} "$@"; }\n${recipe}`], { cwd });

  const program = `
    import { RetryPipe } from "@gopipes/retry";
    const retry = RetryPipe.new();
    void retry.inChan.send("sent");
    console.log(await retry.outChan.receive());
    await retry.ackIn.send("sent");`;
  expect(await succeed(process.execPath, ["--input-type=module", "-e", program], { cwd })).toBe("sent\n");
  const installed = readdirSync(join(cwd, "node_modules/.pnpm")).flatMap(
    (dir) => /^(@?[^@]+)@/.exec(dir)?.[1] ?? [],
  );
  expect(installed).toEqual(["@gopipes+channel", "@gopipes+core", "@gopipes+retry"]);
});

test("gopipes installs from a git URL, and ingests a datagram", async () => {
  await expectCommand(await projectWith("--allow-git=root", `git+${pathToFileURL(await snapshot()).href}`));
});

test("a clone still starts after a habitual npm install, whether it had been set up or not", async () => {
  const cwd = await freshClone();
  for (const _time of ["fresh", "set up"]) {
    await succeed("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund"], { cwd });
    expect(await succeed("npm", ["start", "--", "--help"], { cwd })).toContain("--listen");
  }
});

describe("a strict consumer of both the root and the single packages", () => {
  const files = ["every-entry.ts", "smoke.ts", "keys.ts", "mixed.ts", "mixed-reversed.ts"];
  let cwd: string;

  beforeAll(async () => {
    const singles = [...workspace.values()].filter(({ manifest }) => !manifest.bin);
    cwd = await projectWith(
      NODE_TYPES,
      `typescript@~${OLDEST_TYPESCRIPT}.0`,
      tarballOf(rootManifest),
      ...singles.map(({ manifest }) => tarballOf(manifest)),
    );
    addPrograms(cwd, files);
    const imports = singles.flatMap((found) => [importsOf("gopipes", found), importsOf("@gopipes", found)]);
    writeFileSync(join(cwd, "every-entry.ts"), imports.join(""));
    const exchanged = readFileSync(join(cwd, "mixed.ts"), "utf8").replace(/\* as [AB]/g, (one) =>
      one.endsWith("A") ? "* as B" : "* as A",
    );
    writeFileSync(join(cwd, "mixed-reversed.ts"), exchanged);
    await succeed(process.execPath, [TSC, "--noCheck"], { cwd });
  });

  const bundler = ["--module", "preserve", "--moduleResolution", "bundler", "--lib", "es2023,dom"];
  const oldest = "node_modules/typescript/bin/tsc";
  const node10 = ["--module", "es2022", "--moduleResolution", "node10", "--esModuleInterop"];
  test.each([
    ["7", TSC, []],
    ["7, as set for a bundler and a browser", TSC, bundler],
    ["5", toolPath("typescript/bin/tsc"), []],
    [`${OLDEST_TYPESCRIPT}, the oldest supported`, oldest, []],
    [`${OLDEST_TYPESCRIPT} and moduleResolution node10`, oldest, node10],
  ])("type-checks with TypeScript %s", async (_, tsc, flags) => {
    expect(await succeed(process.execPath, [tsc, "--noEmit", ...flags], { cwd })).toBe("");
  });

  test.each(["mixed.js", "mixed-reversed.js"])("runs %s", async (program) => {
    expect(await succeed(process.execPath, [program], { cwd })).toBe("mixed: ok\n");
  });

  test("compiles to CommonJS with moduleResolution node10, and runs", async () => {
    const flags = [
      "--strict",
      "--target",
      "es2022",
      "--module",
      "commonjs",
      "--skipLibCheck",
      "--outDir",
      "old",
    ];
    await succeed(process.execPath, [oldest, ...flags, "keys.ts"], { cwd });
    writeFileSync(join(cwd, "old/package.json"), "{}");
    expect(await succeed(process.execPath, ["old/keys.js"], { cwd })).toBe("keys: ok\n");
  });

  test("can require() gopipes", async () => {
    expect(
      await succeed(process.execPath, ["--input-type=commonjs", "-p", 'require("gopipes").Channel.name'], {
        cwd,
      }),
    ).toBe("Channel\n");
  });
});
