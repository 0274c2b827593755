import { Fifo } from "@gopipes/core/author";
import { asBuffer } from "../bytes.js";
import type { Codec, DecodeError, Decoder } from "../codecs/codec.js";

/** Stands in the queue for a bad record. */
export class Refusal {
  constructor(readonly error: DecodeError) {}
}

/** The records that have come of a stream's chunks, in order. With no codec, each chunk is a record. */
export class Decoding<T> {
  readonly records = new Fifo<T | Refusal>();
  readonly #decoder: Decoder | undefined;

  constructor(codec: Codec<T> | undefined) {
    this.#decoder = codec?.decoder({
      value: (value) => this.records.push(value),
      refuse: (error) => this.records.push(new Refusal(error)),
    });
  }

  write(chunk: unknown): void {
    if (this.#decoder) this.#decoder.write(asBuffer("A chunk to decode", chunk));
    else this.records.push(chunk as T);
  }

  end(): void {
    this.#decoder?.end();
  }
}
