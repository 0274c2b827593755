// `npm run new-pipe` in a fresh clone. The project's own checks judge the result, so the template cannot go stale.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { filesIn } from "../../../.scripts/workspace.mjs";
import { start, succeed } from "./processes.js";
import { changedIn, freshClone } from "./snapshot.js";

// No real pipe will take this name, and it is long enough to change how the template's lines are wrapped.
const NAME = "made-from-the-template";

let cwd: string;
beforeAll(async () => {
  cwd = await freshClone();
});

const npmRun = (script: string, ...args: string[]) => succeed("npm", ["run", script, "--", ...args], { cwd });

test.each([
  [[], "Give the pipe one name"],
  [["drop", "first"], "Give the pipe one name"],
  [["DropFirst"], 'got "DropFirst"'],
  [["../outside"], 'got "../outside"'],
  [["2nd"], 'got "2nd"'],
  [["drop-"], 'got "drop-"'],
  [["a".repeat(41)], "at most 40 characters"],
  [["index"], "is reserved"],
  [["dist"], "is reserved"],
  [["throttle"], "is taken by packages/pipes/throttle"],
  [["core"], "is taken by packages/core"],
  [["debounce"], "which @gopipes/timing has"],
  [["throttle-pipe"], "which @gopipes/throttle has"],
  [["source"], "would export SourcePipe"],
])("%j is refused, and nothing changes", async (args, message) => {
  const ended = await start("npm", ["run", "-s", "new-pipe", "--", ...args], { cwd }).ended;
  expect(ended).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(await changedIn(cwd)).toEqual([]);
});

describe("a new pipe", () => {
  let advice: string;
  beforeAll(async () => {
    advice = await npmRun("new-pipe", NAME);
  });

  test("has the files that throttle has, and the advice names its source", () => {
    const filesOf = (name: string) =>
      filesIn(join(cwd, "packages/pipes", name))
        .filter((file) => !/^(node_modules|test)\b/.test(file))
        .map((file) => file.replace(name, "NAME"));
    expect(filesOf(NAME)).toEqual(filesOf("throttle"));
    expect(advice).toContain(`packages/pipes/${NAME}/src/${NAME}.ts`);
  });

  test("changes only the README and the lockfile besides", async () => {
    expect(await changedIn(cwd)).toEqual(["README.md", "pnpm-lock.yaml", `packages/pipes/${NAME}/`]);
  });

  test("is in the README's table of pipes", () => {
    const paragraphs = readFileSync(join(cwd, "README.md"), "utf8").split("\n\n");
    expect(paragraphs.find((text) => text.includes("| [ThrottlePipe]"))).toContain(`${NAME}/README.md`);
  });

  test("is exported by gopipes", async () => {
    const program = 'require("gopipes").MadeFromTheTemplatePipe.name';
    expect(await succeed(process.execPath, ["--input-type=commonjs", "-p", program], { cwd })).toBe(
      "MadeFromTheTemplatePipe\n",
    );
  });

  test("passes the format, lint and type checks", async () => {
    const formatted = await npmRun("format", "--check", "README.md", `packages/pipes/${NAME}`);
    expect(formatted).toContain("All matched files use the correct format");
    await npmRun("lint", `packages/pipes/${NAME}`);
    await npmRun("typecheck");
  });

  test.each([
    ["its own tests", "test", [`pipes/${NAME}/`]],
    ["the check of api.txt", "api:check", ["-t", NAME]],
    ["the run of its README's example", "e2e", ["acceptance/test/docs", "-t", `${NAME}|type-checks`]],
    [
      "the checks of the layers, the root package and the README",
      "test",
      ["layers", "root-package", "links", "readme"],
    ],
  ])("passes %s", async (_, script, args) => {
    expect(await npmRun(script, "--reporter=verbose", ...args)).toMatch(
      new RegExp(`✓.*(${NAME}|root-package)`),
    );
  });
});
