import { causeOf, checkFunction, refuse } from "@gopipes/core/author";
import { type Codec, DecodeError } from "./codec.js";
import { LineSplitter } from "./line-splitter.js";
import { checkTextOptions, eachLine, type TextOptions } from "./lines.js";

export interface JsonLinesOptions<T> extends TextOptions {
  /** In place of `JSON.parse`: to check each value and give it a type, or to keep large integers. */
  readonly parse?: ((line: string) => T) | undefined;
}

const LAID_OUT = /[[{,]\s*$/;

/** One JSON value a line. The text is read as `lines` reads it. */
export function jsonLines<T = unknown>(options: JsonLinesOptions<T> = {}): Codec<T> {
  const checked = checkTextOptions("jsonLines", options);
  if (options.parse !== undefined) checkFunction("jsonLines parse", options.parse);
  return {
    encode: (value) => `${JSON.stringify(value) ?? refuse("A JSON line", "a value that JSON has", value)}\n`,
    decoder(output) {
      const parse = options.parse ?? ((line: string): T => JSON.parse(line) as T);
      const visit = (line: string, record: number): void => {
        let value: T;
        try {
          value = parse(line);
        } catch (cause) {
          return output.refuse(
            new DecodeError(`line ${record} ${problemWith(line, cause)}`, { record, cause }),
          );
        }
        output.value(value);
      };
      return new LineSplitter(checked, {
        lines: (text, first) => eachLine(text, first, false, visit),
        refuse: (error) => output.refuse(error),
      });
    },
  };
}

function problemWith(line: string, cause: unknown): string {
  if (!(cause instanceof SyntaxError)) return `was refused: ${causeOf(cause)}`;
  const advice = LAID_OUT.test(line)
    ? "; each value must be on a line of its own, with no array around them"
    : "";
  return `is not JSON: ${causeOf(cause)}${advice}`;
}
