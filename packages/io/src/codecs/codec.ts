import { hasMethods, refuse } from "@gopipes/core/author";

/** Turns values into bytes and back. It keeps no state, so one codec serves any number of streams. */
export interface Codec<T> {
  /** One value's bytes, where a string stands for its UTF-8. Throws if the value cannot be written. */
  encode(value: T): Uint8Array | string;
  /** Starts on a new stream. */
  decoder(output: DecoderOutput<T>): Decoder;
}

/** Reads one stream. What it gives must not depend on where the chunks are cut. A throw fails the stream. */
export interface Decoder {
  /** The chunk is only lent: copy what is kept. */
  write(chunk: Buffer): void;
  /** The stream has ended well. This is not called after a failure, when the last record may be torn. */
  end(): void;
  /** The bytes of memory kept for an unfinished record, so that a reader of many streams can bound their sum. */
  readonly held?: number;
}

export interface DecoderOutput<T> {
  value(value: T): void;
  /** Reports a bad record, after which decoding goes on. */
  refuse(error: DecodeError): void;
}

export interface DecodeErrorOptions extends ErrorOptions {
  readonly record: number;
  /** The default is `"error"`. */
  readonly reason?: "error" | "too-large";
}

/**
 * A line or frame that could not be read.
 *
 * @example
 * output.refuse(new DecodeError(`row ${row} has no key`, { record: row }));
 */
export class DecodeError extends Error {
  override readonly name = "DecodeError";
  /** The number of the line or frame, from 1. */
  readonly record: number;
  /** What a pipe drops the record as. */
  readonly reason: "error" | "too-large";

  constructor(message: string, options: DecodeErrorOptions) {
    super(message, options);
    this.record = options.record;
    this.reason = options.reason ?? "error";
  }
}

export const DEFAULT_MAX_SIZE = 2 ** 20;

export function checkCodec<C>(name: string, codec: C, needed: keyof Codec<unknown>): C {
  if (codec === undefined || hasMethods(codec, needed)) return codec;
  return refuse(name, "a Codec, such as lines() or jsonLines()", codec);
}
