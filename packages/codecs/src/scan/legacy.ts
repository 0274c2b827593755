// Reading bytes that may not be UTF-8.
import { Buffer, isAscii, isUtf8 } from "node:buffer";

// Windows-1252 differs from Latin-1 in 0x80 to 0x9f only. Node 20's TextDecoder reads it as Latin-1.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const LEGACY_MARK = /^\xef\xbb\xbf/;
// oxlint-disable-next-line no-control-regex -- a terminator may follow the cut
const CUT_CHARACTER = /(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})([\r\n\0]*)$/;
const CUT_SYMBOL = /^[\xe2\xf0][\x80-\xbf]/;

/** UTF-8 if the bytes are, and otherwise Windows-1252. */
export function decodePart(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes
    .toString("latin1")
    .replace(LEGACY_MARK, "\ufeff")
    .replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}

/**
 * As `decodePart`, for bytes at whose end a sender may have cut a character, which is then left out. A last `é` in
 * Windows-1252 looks the same, so there must be a whole character of several bytes before it, or two bytes
 * of a symbol or an emoji.
 */
export function decodeLastPart(bytes: Buffer): string {
  const cut = CUT_CHARACTER.exec(bytes.toString("latin1", Math.max(bytes.length - 6, 0)));
  const before = cut && bytes.subarray(0, bytes.length - cut[0].length);
  const isCut = before && isUtf8(before) && (!isAscii(before) || CUT_SYMBOL.test(cut[0]));
  return isCut ? before.toString() + cut[1]! : decodePart(bytes);
}

/** The bytes in `raw` that were read as `text`, if they are not UTF-8 and would be read so again. */
export function legacyBytesOf(text: string, raw: Buffer): Buffer | undefined {
  const latin1 = text.replace(/[\u0100-\uffff]/g, (char) =>
    String.fromCharCode(0x80 + WINDOWS_1252.indexOf(char)),
  );
  const bytes = Buffer.from(latin1, "latin1");
  return !isUtf8(bytes) && decodeLastPart(bytes) === text && raw.includes(bytes) ? bytes : undefined;
}
