// Finds values by a key of bytes. With a `Map`, making and hashing a string for each metric costs as much as parsing it.

/** Where a key is written before each `get` or `set`. */
export const KEY = new Uint8Array(1024);
const KEY_WORDS = new Int32Array(KEY.buffer);

/** A key that collides more often is not kept, so chosen keys cannot make a search long. */
const MOST_PROBES = 16;
/** An entry in `#entries` is its value's place, its key's length in bytes, and the key's words. */
const HEADER = 2;
/** 16 MiB of entries, which is 200,000 keys of 70 bytes. */
const MOST_WORDS = 2 ** 22;

export class ByteCache<V> {
  readonly #limit: number;
  readonly #seed = (Math.random() * 2 ** 32) | 0;
  readonly #values: V[] = [];
  /** Pairs of a hash and where its entry is. 0 is no entry. */
  #slots = new Int32Array(128);
  #entries = new Int32Array(1024);
  #used = 1;

  /** It keeps the first `limit` keys, or fewer if they are long. */
  constructor(limit: number) {
    this.#limit = limit;
  }

  /** The key is the first `length` bytes of `KEY`. */
  get(length: number): V | undefined {
    const hash = this.#hash(length);
    const [slots, entries] = [this.#slots, this.#entries];
    for (let probe = 0; probe < MOST_PROBES; probe++) {
      const slot = ((hash + probe) << 1) & (slots.length - 1);
      const entry = slots[slot + 1]!;
      if (entry === 0) break;
      if (slots[slot] === hash && isKey(entries, entry, length)) return this.#values[entries[entry]!];
    }
    return undefined;
  }

  /** For a key that `get` has not found. */
  set(length: number, value: V): void {
    if (this.#values.length >= this.#limit || this.#used >= MOST_WORDS) return;
    if (4 * this.#values.length >= this.#slots.length) this.#growSlots();
    if (!this.#place(this.#hash(length), this.#used)) return;
    const end = this.#used + HEADER + wordsIn(length);
    if (end > this.#entries.length) {
      const larger = new Int32Array(2 * end);
      larger.set(this.#entries);
      this.#entries = larger;
    }
    this.#entries.set([this.#values.push(value) - 1, length], this.#used);
    this.#entries.set(KEY_WORDS.subarray(0, wordsIn(length)), this.#used + HEADER);
    this.#used = end;
  }

  /** It also clears the rest of the key's last word. */
  #hash(length: number): number {
    for (let at = length; at % 4 !== 0; at++) KEY[at] = 0;
    let hash = this.#seed;
    for (let at = 0; at < wordsIn(length); at++) {
      hash = Math.imul(hash ^ KEY_WORDS[at]!, 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash;
  }

  #place(hash: number, entry: number): boolean {
    for (let probe = 0; probe < MOST_PROBES; probe++) {
      const slot = ((hash + probe) << 1) & (this.#slots.length - 1);
      if (this.#slots[slot + 1] !== 0) continue;
      this.#slots[slot] = hash;
      this.#slots[slot + 1] = entry;
      return true;
    }
    return false;
  }

  #growSlots(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(2 * old.length);
    for (let slot = 0; slot < old.length; slot += 2)
      if (old[slot + 1] !== 0) this.#place(old[slot]!, old[slot + 1]!);
  }
}

function wordsIn(length: number): number {
  return (length + 3) >> 2;
}

function isKey(entries: Int32Array, entry: number, length: number): boolean {
  if (entries[entry + 1] !== length) return false;
  for (let at = 0; at < wordsIn(length); at++)
    if (entries[entry + HEADER + at] !== KEY_WORDS[at]) return false;
  return true;
}
