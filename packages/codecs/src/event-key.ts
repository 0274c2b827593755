import { createHash, randomFillSync } from "node:crypto";
import type { IngestEvent } from "./events.js";
import { formatEvent } from "./format-event.js";
import { senderOf } from "./sender.js";

// An event is read as a row of symbols from 1 to 2^16 + 2, and each of four sums weighs them with secret
// random numbers below 2^26. Two rows differ at some place, and whatever the other weights are, at most one
// weight there makes a sum agree, modulo a larger prime too. So whichever two events a sender picks, all
// four agree with a chance of 2^-104. This many symbols keep a sum exact in a double.
const MOST_SYMBOLS = 1024;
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
  const fingerprints = new Fingerprints();
  return (event) => fingerprints.of(event);
}

class Fingerprints {
  readonly #weights = Float64Array.from(
    randomFillSync(new Uint32Array(4 * MOST_SYMBOLS)),
    (random) => random >>> (32 - WEIGHT_BITS),
  );
  readonly #sums = new Float64Array(4);
  #length = 0;

  of(event: IngestEvent): string {
    const sums = this.#sums;
    sums[0] = sums[1] = sums[2] = sums[3] = this.#length = 0;
    for (const name in event) {
      if (name === "receivedAt") continue;
      const value: unknown = name === "source" ? senderOf(event) : event[name as keyof IngestEvent];
      if (value === undefined) continue;
      const isText = typeof value === "string";
      const fits =
        this.#add(name, END_OF_TEXT) &&
        this.#add(isText ? value : formatEvent(value), isText ? END_OF_TEXT : END_OF_JSON);
      // On so much text, SHA-256 is the faster.
      if (!fits) return digest(event);
    }
    const [a, b, c, d] = [reduce(sums[0]), reduce(sums[1]), reduce(sums[2]), reduce(sums[3])];
    return String.fromCharCode(a, a >>> 16, b, b >>> 16, c, c >>> 16, d, d >>> 16);
  }

  #add(text: string, end: number): boolean {
    const { length } = text;
    let at = 4 * this.#length;
    if ((this.#length += length + 1) > MOST_SYMBOLS) return false;
    const weights = this.#weights;
    const sums = this.#sums;
    let [a, b, c, d] = [sums[0]!, sums[1]!, sums[2]!, sums[3]!];
    for (let index = 0; index <= length; index++, at += 4) {
      const symbol = index < length ? text.charCodeAt(index) + 1 : end;
      a += symbol * weights[at]!;
      b += symbol * weights[at + 1]!;
      c += symbol * weights[at + 2]!;
      d += symbol * weights[at + 3]!;
    }
    sums[0] = a;
    sums[1] = b;
    sums[2] = c;
    sums[3] = d;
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
