import { constants } from "node:buffer";
import { checkBoolean, checkInteger, checkObject, refuse } from "@gopipes/core/author";
import { type Codec, DEFAULT_MAX_SIZE } from "./codec.js";
import { checkEncoding } from "./encoding.js";
import { LineSplitter, type SplitterOptions } from "./line-splitter.js";

export interface TextOptions {
  /**
   * The encoding of text that has no byte-order mark, as a `TextDecoder` label. Text is always written as
   * UTF-8.
   */
  readonly encoding?: string | undefined;
  /** The most bytes that a line may have when it is read, without its end. The default is 1 MiB. */
  readonly maxSize?: number | undefined;
}

export interface LinesOptions extends TextOptions {
  /** Whether to give lines that are empty, or only spaces and tabs. The default is to skip them. */
  readonly keepBlank?: boolean | undefined;
}

export interface NumberedLine {
  /** From 1, counting blank and bad lines, as an editor does. */
  readonly number: number;
  readonly text: string;
}

const BYTE_ORDER_MARK = 0xfeff;
const BLANK = /^[ \t]*$/;
const UNWRITABLE = /[\n\r\p{Surrogate}]/u;

/** Lines of text, ended by LF, CRLF, CR or the end of the stream. */
export function lines(options: LinesOptions = {}): Codec<string> {
  return lineCodec("lines", options, (text) => text, encodeLine);
}

/** As `lines`, each with its number. */
export function numberedLines(options: LinesOptions = {}): Codec<NumberedLine> {
  return lineCodec<NumberedLine>(
    "numberedLines",
    options,
    (text, number) => ({ number, text }),
    ({ text }) => encodeLine(text),
  );
}

export function checkTextOptions(name: string, options: TextOptions): SplitterOptions {
  const { encoding, maxSize = DEFAULT_MAX_SIZE } = checkObject(`${name} options`, options);
  return {
    encoding: encoding === undefined ? undefined : checkEncoding(`${name} encoding`, encoding),
    maxSize: checkInteger(`${name} maxSize`, maxSize, { min: 1, max: constants.MAX_STRING_LENGTH - 1 }),
  };
}

/** Visits the lines of `text`, each ended by `\n`, and returns how many it has. */
export function eachLine(
  text: string,
  first: number,
  keepBlank: boolean,
  visit: (line: string, number: number) => void,
): number {
  let number = first;
  for (let start = 0; start < text.length; number++) {
    const end = text.indexOf("\n", start);
    // Files that were joined end to end have a mark at each seam.
    if (text.charCodeAt(start) === BYTE_ORDER_MARK) start++;
    const line = text.slice(start, end);
    if (keepBlank || text.charCodeAt(start) > 0x20 || !BLANK.test(line)) visit(line, number);
    start = end + 1;
  }
  return number - first;
}

function lineCodec<T>(
  name: string,
  options: LinesOptions,
  make: (text: string, number: number) => T,
  encode: (value: T) => string,
): Codec<T> {
  const checked = checkTextOptions(name, options);
  const keepBlank = checkBoolean(`${name} keepBlank`, options.keepBlank ?? false);
  return {
    encode,
    decoder(output) {
      const visit = (line: string, number: number): void => output.value(make(line, number));
      return new LineSplitter(checked, {
        lines: (text, first) => eachLine(text, first, keepBlank, visit),
        refuse: (error) => output.refuse(error),
      });
    },
  };
}

function encodeLine(text: string): string {
  if (typeof text === "string" && !UNWRITABLE.test(text)) return `${text}\n`;
  return refuse("A line", "a string with no line break or lone surrogate (jsonLines can carry any)", text);
}
