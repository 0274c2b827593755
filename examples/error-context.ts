// Prints each line that holds "error" with three lines before and after it, as `grep -C3 error` does.
// Unlike grep, Node takes a carriage return for the end of a line.
import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";
import { Stream } from "gopipes";

const input = process.argv[2] === undefined ? process.stdin : createReadStream(process.argv[2]);

await Stream.from(createInterface({ input, crlfDelay: Infinity }))
  .window(3)
  .filter(({ before, item, after }) => [...before, item, ...after].some((line) => line.includes("error")))
  // Where two neighbours that are left were not neighbours in the file, grep marks the gap.
  .window(1, 0)
  .map(({ before: [last], item: { index, item } }) => (last && last.index < index - 1 ? `--\n${item}` : item))
  .into(console.log);
