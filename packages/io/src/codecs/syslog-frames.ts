import { checkChoice, checkInteger, checkObject, refuse } from "@gopipes/core/author";
import { asBuffer } from "../bytes.js";
import { type Codec, DEFAULT_MAX_SIZE } from "./codec.js";
import { isBlank, MAX_COUNT, showsCount, type SyslogFraming, SyslogSplitter } from "./syslog-splitter.js";

export interface SyslogFramesOptions {
  /**
   * `"counted"` is `LENGTH SPACE bytes`, and `"newline"` is bytes up to LF, CRLF or NUL. The default, `"auto"`,
   * reads both. It takes digits and a space for a count when `<` or `{` follows, or once the stream has had a
   * counted frame. So it writes a count before a payload that opens with one of those, and any other as a line.
   */
  readonly framing?: SyslogFraming | undefined;
  /** The most bytes in a frame, read or written, without its count or its end. The default is 1 MiB. */
  readonly maxSize?: number | undefined;
}

export interface SyslogCodec extends Codec<Uint8Array> {
  /** Throws for a payload that is too large, or that is blank, which no reader would pass on. */
  encode(this: void, payload: Uint8Array | string): Uint8Array | string;
}

const FRAMINGS: readonly SyslogFraming[] = ["auto", "counted", "newline"];
// oxlint-disable-next-line no-control-regex
const LINE_ENDS = /[\n\r\0]/g;
const LIKE_A_COUNT = /^\d+ /;

/**
 * The frames of syslog over TCP (RFC 6587). A payload is always read back as one frame. In a line, LF, CR
 * and NUL are written as `#012`, `#015` and `#000`, and a space goes before one that opens like a count.
 */
export function syslogFrames(options: SyslogFramesOptions = {}): SyslogCodec {
  const { framing = "auto", maxSize = DEFAULT_MAX_SIZE } = checkObject("syslogFrames options", options);
  checkChoice("syslogFrames framing", framing, FRAMINGS);
  checkInteger("syslogFrames maxSize", maxSize, { min: 1, max: MAX_COUNT });

  const checkSize = (size: number): number =>
    size <= maxSize ? size : refuse("A frame's size", `at most ${maxSize} bytes`, size);
  const isCounted = (first: number | undefined): boolean =>
    framing === "auto" ? showsCount(first) : framing === "counted";

  return {
    encode(payload) {
      if (typeof payload === "string") {
        if (!/[^ \t\r\n]/.test(payload)) refuseBlank(payload.length);
        if (isCounted(payload.charCodeAt(0))) return `${checkSize(Buffer.byteLength(payload))} ${payload}`;
        const line = asOneLine(payload);
        checkSize(Buffer.byteLength(line));
        return `${line}\n`;
      }
      const bytes = asBuffer("A frame", payload);
      if (isBlank(bytes)) refuseBlank(bytes.length);
      if (isCounted(bytes[0])) return Buffer.concat([Buffer.from(`${checkSize(bytes.length)} `), bytes]);
      const line = asOneLine(bytes.toString("latin1"));
      checkSize(line.length);
      return Buffer.from(`${line}\n`, "latin1");
    },
    decoder: (output) => new SyslogSplitter(framing, maxSize, output),
  };
}

function asOneLine(text: string): string {
  const line = text.replace(LINE_ENDS, (end) => `#${end.charCodeAt(0).toString(8).padStart(3, "0")}`);
  return LIKE_A_COUNT.test(line) ? ` ${line}` : line;
}

function refuseBlank(size: number): never {
  throw new RangeError(`A frame must not be empty or blank, got ${size} bytes of white space`);
}
