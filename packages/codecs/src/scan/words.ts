// The words that lines have in common: the names of an event's own fields, and the keywords that some of them hold.
import { Buffer } from "node:buffer";

/** A word, and its JSON, which is at most 24 bytes of ASCII. */
export class Word {
  readonly text: string;
  readonly #length: number;
  /** Eight bytes each. No ASCII bytes make a NaN, which alone could change on its way through a double. */
  readonly #first: number;
  readonly #second: number;
  readonly #third: number;

  constructor(text: string, json: string) {
    const bytes = Buffer.alloc(24);
    this.text = text;
    this.#length = bytes.write(json);
    this.#first = bytes.readDoubleLE(0);
    this.#second = bytes.readDoubleLE(8);
    this.#third = bytes.readDoubleLE(16);
  }

  /** Gives where it ends, but writes all 24 bytes. */
  writeTo(view: DataView, at: number): number {
    view.setFloat64(at, this.#first, true);
    view.setFloat64(at + 8, this.#second, true);
    view.setFloat64(at + 16, this.#third, true);
    return at + this.#length;
  }
}

export function keyword(text: string): Word {
  return new Word(text, `"${text}"`);
}

// prettier-ignore
const NAMES = [
  "receivedAt", "source", "format", "rejected", "message", "raw", "data",
  "facility", "severity", "timestamp", "hostname", "app", "procId", "msgId", "structuredData",
  "name", "type", "values", "delta", "sampleRate", "tags", "status", "extensions", "fields",
  "fullMessage", "extra",
] as const;

export const LABELS = wordsOf(NAMES, (name) => new Word(name, `,"${name}":`));
export const KINDS = wordsOf(["syslog", "statsd", "json", "text", "gelf"], keyword);

function wordsOf<Text extends string>(
  texts: readonly Text[],
  make: (text: Text) => Word,
): Record<Text, Word> {
  return Object.fromEntries(texts.map((text) => [text, make(text)])) as Record<Text, Word>;
}
