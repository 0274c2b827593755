// From a datagram to a GELF message: chunks are joined first, and then what is compressed is inflated.
import { Buffer, isUtf8 } from "node:buffer";
import type { Datagram } from "../decoder.js";
import { reject, Scan } from "../scan/scan.js";
import { Text } from "../scan/text.js";
import { KINDS, LABELS } from "../scan/words.js";
import type { GelfChunks } from "./chunks.js";
import { faultOfChunk, gelfWrappingOf } from "./header.js";
import { DAMAGED, Inflater } from "./inflater.js";
import { scanMessage } from "./message.js";
import { faultOfSize } from "./size.js";

/** How many bytes of a refused message's text are shown. */
const SHOWN = 1024;
const NO_TEXT = Text.of("");

/** Binary data that gave no event. */
class Refusal {
  readonly cause: string;
  readonly data: Uint8Array;
  /** What to show of it, if that is text. */
  readonly content: Uint8Array | undefined;

  constructor(cause: string, data: Uint8Array, content?: Uint8Array) {
    this.cause = cause;
    this.data = data;
    this.content = content;
  }
}

/** Each method gives one scan, or none for a chunk that completes no message. */
export class GelfReader {
  readonly #chunks: GelfChunks;
  readonly #inflater = new Inflater();

  constructor(chunks: GelfChunks) {
    this.#chunks = chunks;
  }

  /** For the format `gelf`. */
  scan(packet: Datagram): Scan[] {
    if (!isWrapped(packet)) {
      const text = Text.of(packet.data);
      const found = faultOfSize(packet.data) ?? scanMessage(text);
      return [typeof found === "string" ? reject(text, "gelf", found) : found];
    }
    const found = this.#unwrap(packet);
    return found instanceof Refusal ? [scanRefusal(found, "gelf")] : found;
  }

  /** For `auto`, and a datagram that `isWrapped`. Gives `undefined` if it only opens as zlib does, as "HK" and "x^" do. */
  detect(packet: Datagram): Scan[] | undefined {
    const { data, joined } = packet;
    const mayBeText = !joined && gelfWrappingOf(data) === "zlib";
    // Deflated bytes are in practice never UTF-8. Stored ones can be, and their header ends in a control character.
    if (mayBeText && data[1] !== 0x01 && isUtf8(data)) return undefined;
    const found = this.#unwrap(packet);
    if (!(found instanceof Refusal)) return found;
    return mayBeText && found.cause === DAMAGED ? undefined : [scanRefusal(found, "text")];
  }

  #unwrap(packet: Datagram): Scan[] | Refusal {
    const { data, receivedAt, joined } = packet;
    const wrapping = gelfWrappingOf(data);
    if (wrapping === "chunk" && !joined) {
      const fault = faultOfChunk(data);
      if (fault !== undefined) return new Refusal(fault, data);
      const { whole } = this.#chunks.add(packet, receivedAt);
      return whole ? this.#unwrap(whole.datagram) : [];
    }
    const isCompressed = wrapping === "gzip" || wrapping === "zlib";
    const content = isCompressed ? this.#inflater.inflate(packet, wrapping) : data;
    if (typeof content === "string") return new Refusal(content, data, data);
    const fault = faultOfSize(content);
    if (fault !== undefined) return new Refusal(fault, data);
    const found = scanMessage(Text.of(content));
    return typeof found === "string" ? new Refusal(found, data, content) : [found];
  }
}

/** Whether a datagram's first bytes say that it is compressed or a chunk, or it was made of chunks. */
export function isWrapped({ data, joined }: Datagram): boolean {
  return ArrayBuffer.isView(data) && (gelfWrappingOf(data) !== undefined || joined === true);
}

/** `raw` has all the bytes, so `message` is only for a person to read. */
function scanRefusal({ cause, data, content }: Refusal, format: "gelf" | "text"): Scan {
  const message = content && isUtf8(content) ? beginningOf(content) : `(${data.length} bytes: ${cause})`;
  // prettier-ignore
  return new Scan(NO_TEXT, [
    LABELS.format, KINDS[format],
    ...(format === "gelf" ? [LABELS.rejected, cause] : []),
    LABELS.message, message,
    LABELS.raw, Buffer.from(data).toString("base64"),
  ]);
}

function beginningOf(content: Uint8Array): string {
  if (content.length <= SHOWN) return Text.of(content).string;
  // As a stream, the decoder leaves out a character that is cut.
  return `${new TextDecoder().decode(content.subarray(0, SHOWN), { stream: true })}…`;
}
