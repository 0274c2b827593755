import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../../.scripts/workspace.mjs";
import { anchorsIn, pages, relativeLinksIn } from "./pages.js";

function resolves(page: string, link: string) {
  const [path, anchor] = link.split("#").map(decodeURIComponent);
  const target = path ? join(dirname(page), path) : page;
  if (!existsSync(join(root, target))) return false;
  return !anchor || !target.endsWith(".md") || anchorsIn(target).includes(anchor);
}

test.each(pages.filter((page) => relativeLinksIn(page).length > 0))("the links in %s resolve", (page) => {
  expect(relativeLinksIn(page).filter((link) => !resolves(page, link))).toEqual([]);
});
