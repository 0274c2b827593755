import { checkBoolean, checkInteger, checkObject, refuse } from "@gopipes/core/author";
import { Gatherer } from "../bytes.js";
import { type Codec, DecodeError, type Decoder, type DecoderOutput, DEFAULT_MAX_SIZE } from "./codec.js";

export interface FramesOptions {
  /** The bytes in the length, from 1 to 4. The default is 4. */
  readonly prefix?: number | undefined;
  /** The default is big-endian. */
  readonly littleEndian?: boolean | undefined;
  /** The most bytes in a frame, read or written, without its length. The default is 1 MiB. */
  readonly maxSize?: number | undefined;
}

interface Layout {
  readonly prefix: number;
  readonly littleEndian: boolean;
  readonly maxSize: number;
}

/** Frames of bytes, each after its length as an unsigned integer. The length does not count itself. */
export function frames(options: FramesOptions = {}): Codec<Uint8Array> {
  const { prefix = 4, littleEndian = false } = checkObject("frames options", options);
  checkInteger("frames prefix", prefix, { min: 1, max: 4 });
  checkBoolean("frames littleEndian", littleEndian);
  const max = 256 ** prefix - 1;
  const { maxSize = Math.min(DEFAULT_MAX_SIZE, max) } = options;
  checkInteger("frames maxSize", maxSize, { min: 0, max });
  return {
    encode(payload) {
      if (!(payload instanceof Uint8Array)) refuse("A frame", "a Uint8Array", payload);
      if (payload.length > maxSize) refuse("A frame's size", `at most ${maxSize} bytes`, payload.length);
      const frame = Buffer.allocUnsafe(prefix + payload.length);
      if (littleEndian) frame.writeUIntLE(payload.length, 0, prefix);
      else frame.writeUIntBE(payload.length, 0, prefix);
      frame.set(payload, prefix);
      return frame;
    },
    decoder: (output) => new FrameSplitter({ prefix, littleEndian, maxSize }, output),
  };
}

/** Memory grows with the bytes that have come, never with the length that a frame claims. */
class FrameSplitter implements Decoder {
  readonly #layout: Layout;
  readonly #output: DecoderOutput<Uint8Array>;
  readonly #gathered = new Gatherer();
  #part: "length" | "payload" | "refused payload" = "length";
  #missing: number;
  #number = 1;

  constructor(layout: Layout, output: DecoderOutput<Uint8Array>) {
    this.#layout = layout;
    this.#output = output;
    this.#missing = layout.prefix;
  }

  get held(): number {
    return this.#gathered.capacity;
  }

  write(chunk: Buffer): void {
    for (let at = 0; at < chunk.length;) {
      const piece = chunk.subarray(at, at + this.#missing);
      at += piece.length;
      this.#missing -= piece.length;
      if (this.#part !== "refused payload") this.#gathered.add(piece);
      if (this.#missing === 0 && this.#part === "length") this.#beginPayload();
      if (this.#missing === 0) this.#endFrame();
    }
  }

  end(): void {
    if (this.#part === "payload" || this.#gathered.length > 0)
      this.#refuse(`is cut short: its ${this.#part} lacks ${this.#missing} bytes`, "error");
  }

  #beginPayload(): void {
    const { prefix, littleEndian, maxSize } = this.#layout;
    const bytes = this.#gathered.take();
    const size = (this.#missing = littleEndian ? bytes.readUIntLE(0, prefix) : bytes.readUIntBE(0, prefix));
    this.#part = size > maxSize ? "refused payload" : "payload";
    if (size > maxSize) this.#refuse(`has ${size} bytes, and the limit is ${maxSize}`, "too-large");
  }

  #endFrame(): void {
    if (this.#part === "payload") this.#output.value(this.#gathered.take());
    this.#part = "length";
    this.#missing = this.#layout.prefix;
    this.#number++;
  }

  #refuse(problem: string, reason: DecodeError["reason"]): void {
    this.#output.refuse(
      new DecodeError(`frame ${this.#number} ${problem}`, { record: this.#number, reason }),
    );
  }
}
