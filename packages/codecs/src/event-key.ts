// A field's value is read as a row of symbols from 1 to 2^16 + 2, and each of three sums weighs them with
// secret random numbers below 2^26, one for each place in each field. Two events differ at some place, and
// whatever the other weights are, at most one weight there makes a sum agree, modulo a larger prime too.
// So whichever two events a sender picks, all three agree with a chance of 2^-78.
import { createHash, randomFillSync } from "node:crypto";
import type { IngestEvent } from "./events.js";
import { formatEvent } from "./format-event.js";
import { senderOf } from "./sender.js";

/** This many keep a sum exact in a double. On more, SHA-256 is the faster anyway. */
const MOST_SYMBOLS = 1024;
const MOST_FIELDS = 64;
const WEIGHT_BITS = 26;
const PRIME = 2 ** 32 - 5;
const END_OF_TEXT = 2 ** 16 + 1;
const END_OF_JSON = 2 ** 16 + 2;

/**
 * Makes a function that gives short keys: equal for events with the same content and sending host, and in
 * practice for no others. Each such function has its own secret, so its keys cannot be stored or shared.
 *
 * @example
 * const fresh = OnlyOncePipe.newWithPipeline(events, 60_000, { key: createEventKey() });
 */
export function createEventKey(): (event: IngestEvent) => string {
  const fields = new Map<string, FieldSums>();
  const fieldNamed = (name: string): FieldSums | undefined =>
    fields.get(name) ?? (fields.size < MOST_FIELDS ? fields.set(name, new FieldSums()).get(name) : undefined);

  return (event) => {
    let a = 0;
    let b = 0;
    let c = 0;
    for (const name in event) {
      const value: unknown = name === "source" ? senderOf(event) : event[name as keyof IngestEvent];
      if (value === undefined || name === "receivedAt") continue;
      const field = fieldNamed(name);
      if (!field?.read(value)) return digest(event);
      a += field.a;
      b += field.b;
      c += field.c;
    }
    a = reduce(a);
    b = reduce(b);
    c = reduce(c);
    return String.fromCharCode(a, a >>> 16, b, b >>> 16, c, c >>> 16);
  };
}

/** One field's part of the sums. Most fields hold what they held in the event before, and are not read again. */
class FieldSums {
  a = 0;
  b = 0;
  c = 0;
  #text: string | undefined = undefined;
  #end = 0;
  readonly #weights = Float64Array.from(
    randomFillSync(new Uint32Array(3 * MOST_SYMBOLS)),
    (random) => random >>> (32 - WEIGHT_BITS),
  );

  /** Gives false if the value is too long. */
  read(value: unknown): boolean {
    const text = typeof value === "string" ? value : formatEvent(value);
    const end = typeof value === "string" ? END_OF_TEXT : END_OF_JSON;
    if (text === this.#text && end === this.#end) return true;
    const { length } = text;
    if (length >= MOST_SYMBOLS) return false;

    const weights = this.#weights;
    let a = end * weights[3 * length]!;
    let b = end * weights[3 * length + 1]!;
    let c = end * weights[3 * length + 2]!;
    for (let index = 0, at = 0; index < length; index++, at += 3) {
      const symbol = text.charCodeAt(index) + 1;
      a += symbol * weights[at]!;
      b += symbol * weights[at + 1]!;
      c += symbol * weights[at + 2]!;
    }
    this.a = reduce(a);
    this.b = reduce(b);
    this.c = reduce(c);
    this.#text = text;
    this.#end = end;
    return true;
  }
}

function digest(event: IngestEvent): string {
  const content = formatEvent({ ...event, receivedAt: "", source: senderOf(event) });
  return createHash("sha256").update(content).digest("binary");
}

function reduce(sum: number): number {
  return sum - Math.floor(sum / PRIME) * PRIME;
}
