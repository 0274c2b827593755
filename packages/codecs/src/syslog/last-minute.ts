import type { Cursor } from "../cursor.js";

const RFC_3339 = /^(\d{4}-\d\d-\d\dT\d\d:\d\d):[0-5]\d(?:\.\d+)?(Z|[+-]\d\d:\d\d)$/;
const SECONDS = /:[0-5]\d(?:\.\d{1,9})?/y;

/**
 * The minute and offset of a recent RFC 3339 time stamp. Under load the next one nearly always has both, and
 * then needs no arithmetic: offsets are whole minutes, so its seconds are the same in UTC.
 */
export class LastMinute {
  #minute = "1970-01-01T00:00";
  #offset = "Z";
  #utcMinute = this.#minute;
  #misses = 0;

  /** Takes a time stamp of that minute and offset, and gives it in UTC. */
  read(cursor: Cursor): string | undefined {
    const { text, at: start } = cursor;
    const secondsAt = start + this.#minute.length;
    if (text.slice(start, secondsAt) !== this.#minute) return undefined;
    cursor.at = secondsAt;
    if (!cursor.skip(SECONDS) || !text.startsWith(this.#offset, cursor.at)) return cursor.rewind(start);
    const offsetAt = cursor.at;
    cursor.at += this.#offset.length;
    if (!cursor.sees(" ")) return cursor.rewind(start);
    return this.#offset === "Z"
      ? cursor.since(start)
      : this.#utcMinute + `${text.slice(secondsAt, offsetAt)}Z`;
  }

  /** Learns from one miss in eight: senders in several zones miss all the time, and learning has a cost. */
  missed(sent: string, utc: string): void {
    this.#misses = (this.#misses + 1) % 8;
    if (this.#misses !== 1) return;
    const [, minute, offset] = RFC_3339.exec(sent) ?? [];
    if (minute === undefined || offset === undefined) return;
    this.#minute = minute;
    this.#offset = offset;
    this.#utcMinute = utc.slice(0, minute.length);
  }
}
