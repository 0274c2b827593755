import { readFileSync } from "node:fs";
import { type Corpus, CORPUS_SIZE } from "./corpus.js";
import { Random } from "./random.js";

/** Receivers differ in what they make of blanks, control characters and bytes that are not UTF-8. */
const visible = (text: string): string => text.replace(/[^!-~]/g, "");

/**
 * Lines of a file as syslog, drawn at random. A line with no priority gets one. Their fields are not known, so
 * the check is only that an event's message is the end of a line.
 */
export function ownLines(path: string): Corpus {
  const lines = readFileSync(path, "latin1").split(/\r?\n/).filter(Boolean);
  if (lines.length === 0) throw new Error(`there are no lines in ${path}`);
  const random = new Random(1);
  const drawn = Array.from({ length: CORPUS_SIZE }, () => random.pick(lines));
  const known = Array.from(new Set(drawn), visible);
  return {
    datagrams: drawn.map((line) => ({
      bytes: Buffer.from(/^<\d{1,3}>/.test(line) ? line : `<${random.below(192)}>${line}`, "latin1"),
      events: 1,
    })),
    holds: ({ format, message }) => {
      if (format !== "syslog" || typeof message !== "string") return false;
      const end = visible(message);
      return known.some((line) => line.endsWith(end));
    },
  };
}
