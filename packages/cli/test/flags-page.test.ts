import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const read = (path: string) => readFileSync(new URL(path, import.meta.url), "utf8");
const PAGE = read("../../../docs/service/flags.md");
/** Has each command's `--help`. */
const API = read("../api.txt");

test.each(["ingest", "send", "decode", "consume"])("the manual lists the flags of %s", (command) => {
  const section = PAGE.split(`\n## ${command}\n`)[1]!.split("\n## ")[0]!;
  const help = API.split(`Usage: gopipes ${command} `)[1]!.split("Usage: ")[0]!;
  // A row describes the flag in its first cell, and may mention others.
  const described = section.replace(/^(\|[^|]*).*/gm, "$1").match(/(?<=`)--[\w-]+/g);
  expect(new Set(described)).toEqual(new Set(help.match(/(?<=^ {2})--[\w-]+/gm)));
});
