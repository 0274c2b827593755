import { ConverterPipe } from "@gopipes/converter";
import type { Dataer, PipeOptions } from "@gopipes/core";
import { causeOf } from "@gopipes/core/author";
import { DecodeError, type NumberedLine, numberedLines, StreamReadPipe } from "@gopipes/io";
import { MAX_PACKET_SIZE } from "@gopipes/udp";
import type { Input } from "./input.js";

export interface LineDatagram extends Dataer {
  readonly number: number;
}

/** No encoding takes more bytes for what is one byte of UTF-8. */
const MOST_GROWTH = 2;
const LIMIT = `a datagram holds at most ${MAX_PACKET_SIZE} bytes`;

/** read → encode: each line that is not blank, as UTF-8. */
export function readDatagrams(
  { stream }: Input,
  encoding: string | undefined,
  onDrop: PipeOptions<unknown>["onDrop"],
): ConverterPipe<NumberedLine, LineDatagram> {
  const codec = numberedLines({ encoding, maxSize: MOST_GROWTH * MAX_PACKET_SIZE });
  const lines = StreamReadPipe.new(stream, codec, { name: "read", onDrop });
  const encode = ({ number, text }: NumberedLine): LineDatagram => {
    const data = Buffer.from(text);
    if (data.length > MAX_PACKET_SIZE) throw new DecodeError(LIMIT, { record: number, reason: "too-large" });
    return { number, data };
  };
  return ConverterPipe.newWithPipeline(lines, encode, { name: "encode", onDrop });
}

/** Names a line that a stage has dropped, and the cause. */
export function problemWith(item: unknown, error: unknown): string {
  if (!(error instanceof DecodeError)) return `line ${(item as LineDatagram).number}: ${causeOf(error)}`;
  if (error.reason === "too-large") return `line ${error.record} is too long: ${LIMIT}`;
  return causeOf(error).replace(/name its encoding$/, "$& with --encoding");
}
