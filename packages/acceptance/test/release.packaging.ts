// A whole release, from a fresh clone to a registry on loopback. Each group of tests goes on from the one before.
import { symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { filesIn, manifestIn, PNPM, publicPackages } from "../../../.scripts/workspace.mjs";
import { projectWith, rootManifest } from "./consumer.js";
import { emptyFolder, start, succeed } from "./processes.js";
import { npmEnvironment, startRegistry, VERDACCIO } from "./registry.js";
import { changedIn, commitAll, freshClone } from "./snapshot.js";

const [major, minor] = rootManifest.version.split(".").map(Number);
const NEXT = `${major}.${minor + 1}.0`;
const names = ["gopipes", ...publicPackages().map(({ manifest }) => manifest.name)];

let cwd: string;
let tools: string;
let registry: string;
/** The registry that the publisher's npm settings name, which must get nothing. */
let decoy: string;
let publisher: NodeJS.ProcessEnv;

beforeAll(async () => {
  [cwd, tools] = await Promise.all([freshClone(), projectWith("--ignore-scripts", VERDACCIO, PNPM)]);
  [registry, decoy] = await Promise.all([startRegistry(tools), startRegistry(tools)]);
  publisher = npmEnvironment(decoy, registry);
});

const publish = (...args: string[]) =>
  start("npm", ["run", "release:publish", "--", ...args], { cwd, env: publisher }).ended;

const refusal = (words: string) => ({ code: 2, stdout: "", stderr: expect.stringContaining(words) });

/** The manifests of the latest versions that a registry has of our packages. */
async function publishedIn(url: string) {
  const responses = await Promise.all(names.map((name) => fetch(`${url}${name.replace("/", "%2f")}/latest`)));
  const bodies = await Promise.all(
    responses.map((response) => response.json() as Promise<typeof rootManifest>),
  );
  return bodies.filter((_, index) => responses[index]!.status !== 404);
}

/** Each package below a project's `node_modules`, however its client lays them out. */
function installedIn(project: string) {
  const modules = join(project, "node_modules");
  const ids = filesIn(modules)
    .filter((file) => file.endsWith("package.json"))
    .map((file) => manifestIn(join(modules, dirname(file))))
    .map(({ name, version }) => `${name}@${version}`);
  return new Set(ids);
}

describe("with a changeset for one pipe", () => {
  beforeAll(async () => {
    // Those of the checkout would decide the version.
    await succeed("git", ["rm", "--ignore-unmatch", ".changeset/*.md"], { cwd });
    await succeed("npm", ["run", "changeset", "--", "--empty"], { cwd });
    const added = (await changedIn(cwd)).at(-1);
    writeFileSync(join(cwd, added!), '---\n"@gopipes/throttle": minor\n---\n\nThrottle counts its tokens.\n');
    await commitAll(cwd);
  });

  test("publishing is refused", async () => {
    expect(await publish("--registry", registry)).toEqual(refusal("npm run release:version"));
  });
});

describe("with the new version written", () => {
  let notes: string;
  beforeAll(async () => {
    notes = await succeed("npm", ["run", "-s", "release:version"], { cwd });
    await succeed("npm", ["run", "setup"], { cwd });
  });

  test("the notes have the version and the changeset's text", () => {
    expect(notes).toBe(`gopipes ${NEXT}\n\nThrottle counts its tokens.\n`);
  });

  test("no source, and no tarball's name in the docs, has the old version", async () => {
    const filesWith = async (version: string) => {
      const search = ["grep", "-lF", "-e", `"${version}"`, "-e", `-${version}.tgz`, "--", "*/src/*", "*.md"];
      return (await start("git", search, { cwd }).ended).stdout;
    };
    expect(await filesWith(rootManifest.version)).toBe("");
    expect(await filesWith(NEXT)).toContain("packages/cli/src/version.ts");
  });

  test("the files are still formatted", async () => {
    const changed = (await changedIn(cwd)).filter((path) => !path.startsWith(".changeset"));
    await succeed("npm", ["run", "format", "--", "--check", ...changed], { cwd });
  });

  test("there is no second version to write", async () => {
    expect(await start("npm", ["run", "-s", "release:version"], { cwd }).ended).toEqual(
      refusal("npm run changeset"),
    );
  });

  test("publishing is refused until the changes are committed", async () => {
    expect(await publish("--registry", registry)).toEqual(refusal("Commit them"));
  });
});

describe("with the new version committed", () => {
  beforeAll(() => commitAll(cwd));

  test.each([[[]], [["--registry"]], [["--registry", "npm"]]])(
    "publishing with %j is refused",
    async (args) => {
      expect(await publish(...args)).toEqual(refusal("--registry URL"));
    },
  );
});

describe("once published", () => {
  beforeAll(async () => {
    // The publisher can download nothing, so npx must find pnpm in the clone.
    for (const path of ["node_modules/pnpm", "node_modules/.bin/pnpm"])
      symlinkSync(join(tools, path), join(cwd, path));
    const { code, stdout, stderr } = await publish("--registry", registry);
    expect(code, stdout + stderr).toBe(0);
  });

  test("gopipes and every public package are there at one version, with no workspace: range", async () => {
    const published = await publishedIn(registry);
    expect(published.map(({ name, version }) => [name, version])).toEqual(names.map((name) => [name, NEXT]));
    expect(JSON.stringify(published)).not.toContain("workspace:");
  });

  test("the registry in npm's settings has got nothing", async () => {
    expect(await publishedIn(decoy)).toEqual([]);
  });

  test("a second run passes over what is there", async () => {
    const { code, stdout } = await publish(`--registry=${registry}`);
    expect(code).toBe(0);
    expect(stdout.match(/is there already/g)).toHaveLength(names.length);
  });

  test.each(["npm", "pnpm"])(
    "%s installs one pipe by name, with only core and channel, and it runs",
    async (client) => {
      const project = emptyFolder();
      writeFileSync(join(project, "package.json"), "{}");
      const command = client === "npm" ? client : join(tools, "node_modules/.bin/pnpm");
      await succeed(command, ["add", "@gopipes/throttle"], { cwd: project, env: npmEnvironment(registry) });

      const program = `
      import { ThrottlePipe } from "@gopipes/throttle";
      const gate = ThrottlePipe.new({ tokens: 1 });
      await gate.inChan.send("job");
      console.log(await gate.outChan.receive());`;
      expect(await succeed(process.execPath, ["--input-type=module", "-e", program], { cwd: project })).toBe(
        "job\n",
      );
      expect(installedIn(project)).toEqual(
        new Set(["channel", "core", "throttle"].map((name) => `@gopipes/${name}@${NEXT}`)),
      );
    },
  );
});
