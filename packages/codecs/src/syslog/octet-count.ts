import { LESS, SPACE } from "../scan/ascii.js";
import type { Cursor } from "../scan/cursor.js";

/**
 * Skips the `57 ` that RFC 6587 puts before a message on TCP, and that some senders put in a datagram too. It must be
 * the number of bytes after it, with or without the blanks and terminators at their end, and a priority must follow.
 */
export function skipOctetCount(cursor: Cursor): void {
  const { text, at: start } = cursor;
  cursor.skipDigits();
  if (cursor.sees(SPACE) && cursor.peek(1) === LESS) {
    const count = Number(text.slice(cursor.since(start)));
    const most = (text.raw ?? text.bytes).length - cursor.at - 1;
    const least = most - (text.bytes.length - cursor.endBeforePadding);
    if (count >= least && count <= most) return cursor.moveTo(cursor.at + 1);
  }
  cursor.moveTo(start);
}
