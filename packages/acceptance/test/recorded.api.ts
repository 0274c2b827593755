// `npm run api` rewrites the records. A change in one is a change in what the project promises.
import { join } from "node:path";
import { expect, test } from "vitest";
import { isPipe, publicEntriesOf, publicPackages, root } from "../../../.scripts/workspace.mjs";
import { readDeclarations } from "./declarations.js";
import { succeed } from "./processes.js";

// In the order that imports run, so that a name is recorded where it is defined.
const layer = (one) => [one.name === "channel", one.name === "core", isPipe(one), true].indexOf(true);
const found = publicPackages().sort((a, b) => layer(a) - layer(b));

const entriesIn = (one): [string, string][] =>
  publicEntriesOf(one).map(({ subpath, module }) => [
    `@gopipes/${subpath}`,
    join(one.dir, "dist", `${module}.d.ts`),
  ]);

const describeModule = readDeclarations(new Map(found.flatMap(entriesIn)), root);

async function helpOf(main: string, command: string[] = []): Promise<string[]> {
  const help = (await succeed(process.execPath, [main, ...command, "--help"])).trimEnd();
  const names = (help
    .split("\nCommands:\n")[1]
    ?.split("\n\n")[0]
    ?.match(/(?<=^ {2})(?!help\b)[\w-]+/gm) ?? []) as string[];
  return [help, ...(await Promise.all(names.map((name) => helpOf(main, [...command, name])))).flat()];
}

test.each(found)("the API of $manifest.name is as recorded (`npm run api` records it)", async (one) => {
  const parts = entriesIn(one).map(([specifier]) => describeModule(specifier));
  for (const main of Object.values<string>(one.manifest.bin ?? {}))
    parts.push(...(await helpOf(join(one.dir, main))));
  await expect(`${parts.join("\n\n")}\n`).toMatchFileSnapshot(join(one.dir, "api.txt"));
});
