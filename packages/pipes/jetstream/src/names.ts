import { createHash } from "node:crypto";
import { checkText, refuse } from "@gopipes/core/author";

/** A subject is repeated within a protocol line, which the server limits to 4 KiB. */
const LONGEST_SUBJECT = 255;
const TOKEN = /^[^\s\p{Cc}*>]+$/u;
const LONGEST_STEM = 64;

/** Throws unless a sink, or with `wildcards` a source, would take `subject`. `name` is what the error calls it. */
export function checkSubject(name: string, subject: string, { wildcards = false } = {}): string {
  const tokens = checkText(name, subject).split(".");
  const isWildcard = (token: string, at: number): boolean =>
    token === "*" || (token === ">" && at === tokens.length - 1);
  // A stream on these would store the server's own requests and answers.
  if (/^(\$|_INBOX\b|[*>])/.test(subject))
    refuse(name, "a subject that does not start with $, _INBOX, * or >", subject);
  if (!tokens.every((token, at) => TOKEN.test(token) || (wildcards && isWildcard(token, at)))) {
    const others = wildcards ? "where * stands for one word, and a last > for the rest" : "with no * or >";
    refuse(name, `words with dots between them, such as "logs.web", ${others}`, subject);
  }
  if (Buffer.byteLength(subject) > LONGEST_SUBJECT) refuse(name, `at most ${LONGEST_SUBJECT} bytes`, subject);
  return subject;
}

/** Throws unless a source would take `group`. */
export function checkGroup(name: string, group: string): string {
  return /^[\w-]{1,64}$/.test(checkText(name, group))
    ? group
    : refuse(name, "up to 64 letters, digits, - and _", group);
}

/** The name of the stream that is made for a subject. Two subjects never share one, even where folders ignore case. */
export function streamNameFor(subject: string): string {
  const stem = subject.replace(/[^a-z\d-]/gi, "_").slice(0, LONGEST_STEM);
  if (stem.toLowerCase().replaceAll("_", ".") === subject) return stem;
  return `${stem}__${createHash("sha256").update(subject).digest("hex").slice(0, 8)}`;
}
