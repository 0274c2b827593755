export { type StreamReadOptions, StreamReadPipe } from "./adapters/stream-read.js";
export { DecodeError } from "./codecs/codec.js";
export type { Codec, DecodeErrorOptions, Decoder, DecoderOutput } from "./codecs/codec.js";
export { lines, numberedLines } from "./codecs/lines.js";
export type { LinesOptions, NumberedLine, TextOptions } from "./codecs/lines.js";
