// The README is the index of the packages and the manual, so a new pipe or page must be added to it.
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { publicPackages } from "../../../.scripts/workspace.mjs";
import { pages, read, relativeLinksIn } from "./pages.js";

const targetsIn = (page: string) =>
  relativeLinksIn(page).map((link) => join(dirname(page), link.split("#")[0]!));

/** A folder in docs/ has a README of its own, which stands for its pages in the index above it. */
function indexOf(page: string) {
  const folder = basename(page) === "README.md" ? dirname(dirname(page)) : dirname(page);
  return folder === "docs" ? "README.md" : join(folder, "README.md");
}

test("the README's tables have a line for each public package", () => {
  const linked = [...read("README.md").matchAll(/^\| \[.+?\]\((.+?)\) .*\| \S.* \|$/gm)].map(([, link]) =>
    join(link!),
  );
  const missing = publicPackages()
    .map(({ path }) => join("packages", path, "README.md"))
    .filter((page) => !linked.includes(page));
  expect(missing, "add a line to README.md that links each of these and says what it does").toEqual([]);
});

test("each page in docs/ is linked from the README, or from the README of its folder", () => {
  const missing = pages
    .filter((page) => page.startsWith("docs") && !targetsIn(indexOf(page)).includes(page))
    .map((page) => `${indexOf(page)} does not link ${page}`);
  expect(missing).toEqual([]);
});
