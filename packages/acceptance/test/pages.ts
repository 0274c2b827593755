// The project's Markdown pages, and what is in them.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { filesIn, packages, root } from "../../../.scripts/workspace.mjs";

const FENCED = /^( *)(`{3,})(.*)\n([^]*?)^ *\2 *$/gm;

export const pages = [
  "README.md",
  "examples/README.md",
  ...["docs", ".github"].flatMap((folder) => filesIn(join(root, folder)).map((file) => join(folder, file))),
  ...packages().map(({ path }) => join("packages", path, "README.md")),
].filter((page) => page.endsWith(".md") && existsSync(join(root, page)));

export const read = (page: string) => readFileSync(join(root, page), "utf8");

const proseOf = (page: string) => read(page).replace(FENCED, "");

/** The blocks marked `ts` and nothing more, each with the line of its opening fence. */
export function programsIn(page: string) {
  const text = read(page);
  return [...text.matchAll(FENCED)]
    .filter(([, , , language]) => /^(ts|typescript)$/.test(language!.trim()))
    .map((match) => ({ page, line: text.slice(0, match.index).split("\n").length, code: match[4]! }));
}

/** The one fenced block that has `words` in it. */
export function blockWith(page: string, words: string) {
  const blocks = [...read(page).matchAll(FENCED)]
    .map((match) => match[4]!)
    .filter((code) => code.includes(words));
  if (blocks.length !== 1) throw new Error(`${page} has ${blocks.length} blocks with ${words}`);
  return blocks[0]!;
}

export function relativeLinksIn(page: string) {
  const prose = proseOf(page).replace(/(`+).*?\1/g, "");
  return [...prose.matchAll(/\]\(([^)\s]+)|^\[[^\]]+\]: +(\S+)|\b(?:src|href)="([^"]+)"/gm)]
    .map(([, inline, defined, html]) => (inline ?? defined ?? html)!)
    .filter((link) => !/^[a-z]+:/.test(link));
}

/** The names that GitHub gives to a page's headings. */
export function anchorsIn(page: string) {
  return [...proseOf(page).matchAll(/^#+ +(.*)$/gm)].map(([, heading]) =>
    heading!
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}
