// Compares what a program prints with what its comments promise: `// prints: 1, 4, 9`.

const PROMISE = /(?:^|\s)\/\/ prints:(.*)$/gm;
const ANY_TEXT = "…";

const inOneLine = (lines: string[]) => lines.join(", ").replace(/\s+/g, " ").trim();
const escape = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** Says how `stdout` departs from the promises in `code`, or gives `undefined` if it keeps them. */
export function brokenPromise(code: string, stdout: string): string | undefined {
  const promises = [...code.matchAll(PROMISE)].map(([, text]) => text!.trim());
  const printed = inOneLine(stdout.split(/\r?\n/).filter((line) => line.trim() !== ""));
  if (promises.length === 0) {
    return printed === "" ? undefined : `The program has no "// prints:" comment, and printed: ${printed}`;
  }
  if (promises.some((promise) => /^[…,\s]*$/.test(promise))) {
    return `A "// prints:" comment must promise more than ${ANY_TEXT}. The program printed: ${printed}`;
  }
  const promised = inOneLine(promises);
  const pattern = new RegExp(`^${promised.split(ANY_TEXT).map(escape).join(".+")}$`);
  return pattern.test(printed) ? undefined : `Promised: ${promised}\n Printed: ${printed}`;
}
