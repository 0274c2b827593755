import { Fifo } from "@gopipes/core/author";
import { asBuffer, NO_BYTES } from "../bytes.js";
import type { Codec, DecodeError, Decoder } from "../codecs/codec.js";

/** Little is decoded ahead, however large a chunk is, so that values die young. */
const STEP = 16 * 1024;

/** Stands among the values for a bad record. */
export class Refusal {
  constructor(readonly error: DecodeError) {}
}

/** The records that come of a stream's chunks, in order. With no codec, each chunk is a record. */
export class Decoding<T> {
  readonly #records = new Fifo<T | Refusal>();
  readonly #decoder: Decoder | undefined;
  #undecoded = NO_BYTES;
  #ending = false;

  constructor(codec: Pick<Codec<T>, "decoder"> | undefined) {
    this.#decoder = codec?.decoder({
      value: (value) => this.#records.push(value),
      refuse: (error) => this.#records.push(new Refusal(error)),
    });
  }

  /** The chunk is in use until `hasNext` says no. */
  write(chunk: unknown): void {
    if (!this.#decoder) return this.#records.push(chunk as T);
    const bytes = asBuffer("A chunk to decode", chunk);
    this.#undecoded = this.#undecoded.length > 0 ? Buffer.concat([this.#undecoded, bytes]) : bytes;
  }

  end(): void {
    this.#ending = true;
  }

  hasNext(): boolean {
    return this.#records.length > 0 || this.#decodeMore();
  }

  next(): T | Refusal {
    return this.#records.shift();
  }

  #decodeMore(): boolean {
    while (this.#records.length === 0 && this.#undecoded.length > 0) {
      this.#decoder?.write(this.#undecoded.subarray(0, STEP));
      this.#undecoded = this.#undecoded.subarray(STEP);
    }
    if (this.#ending && this.#records.length === 0) {
      this.#ending = false;
      this.#decoder?.end();
    }
    return this.#records.length > 0;
  }
}
