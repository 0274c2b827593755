// The queue in LMDB, in format 1. A key is a letter, then big-endian numbers:
//   "s", id (48 bits), count (32)   a segment of `count` records. Ids only go up.
//   "a", id                         which of its records are settled, while some are and some are not
//   "t"                             the totals and the spool's name, as JSON
// Each commit is one transaction, so after a crash the three agree.

export const TOTALS = Buffer.from("t");
const ID_BYTES = 6;
const COUNT_AT = 1 + ID_BYTES;

export interface Totals {
  /** Random. A spool that has none gets one with its next commit. */
  name: string;
  nextId: number;
  /** Records that are not settled. */
  items: number;
  bytes: number;
}

export function keyOf(letter: "s" | "a", id: number, count?: number): Buffer {
  const key = Buffer.allocUnsafe(COUNT_AT + (count === undefined ? 0 : 4));
  key[0] = letter.charCodeAt(0);
  key.writeUIntBE(id, 1, ID_BYTES);
  if (count !== undefined) key.writeUInt32BE(count, COUNT_AT);
  return key;
}

/** `undefined` for what is no key of ours. */
export function kindOf(key: Buffer): "segment" | "settled" | "totals" | undefined {
  const letter = key.toString("latin1", 0, 1);
  if (letter === "s" && key.length === COUNT_AT + 4) return "segment";
  if (letter === "a" && key.length === COUNT_AT) return "settled";
  return key.equals(TOTALS) ? "totals" : undefined;
}

export function idIn(key: Buffer): number {
  return key.readUIntBE(1, ID_BYTES);
}

export function countIn(key: Buffer): number {
  return key.readUInt32BE(COUNT_AT);
}
