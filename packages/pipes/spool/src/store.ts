// The queue in LMDB, in format 1. A key is a letter, then big-endian numbers:
//   "s", id (48 bits), count (32)   a segment of `count` records. Ids only go up.
//   "a", id                         which of its records are settled, while some are and some are not
//   "t"                             the totals and the spool's name, as JSON
// Each commit is one transaction, so after a crash the three agree.
import { createHash, randomUUID } from "node:crypto";
import { causeOf, printable } from "@gopipes/core/author";
import { type Folder, openFolder } from "./folder.js";
import { type Draft, type Entry, Segment } from "./segment.js";

const TOTALS = Buffer.from("t");
const ID_BYTES = 6;
const DIGEST_BYTES = 12;

interface Totals {
  /** Random. A spool that has none gets one with its next commit. */
  name: string;
  nextId: number;
  /** Records that are not settled. */
  items: number;
  bytes: number;
}

export class Store {
  readonly #dir: string;
  readonly #folder: Folder;
  /** What is on disk. */
  #totals: Readonly<Totals>;
  /** Segments whose settled records are not all known to the disk. */
  readonly #changed = new Set<Segment>();
  #newlySettled = 0;
  #settling = 0;
  #reading: Segment | undefined;
  #unreadFrom = 0;

  constructor(dir: string) {
    this.#dir = dir;
    let folder: Folder | undefined;
    try {
      this.#folder = folder = openFolder(dir);
      const totals = folder.items.getBinary(TOTALS);
      const saved = JSON.parse(totals?.toString() ?? "{}") as Partial<Totals>;
      this.#totals = { name: randomUUID(), nextId: 0, items: 0, bytes: 0, ...saved };
    } catch (error) {
      void folder?.close();
      throw this.#error("open", error);
    }
  }

  get items(): number {
    return this.#totals.items - this.#settling - this.#newlySettled;
  }

  get bytes(): number {
    return this.#totals.bytes;
  }

  get hasChanges(): boolean {
    return this.#changed.size > 0;
  }

  /** The oldest record that has not been read since the store was opened. */
  read(): Entry | undefined {
    for (;;) {
      const entry = this.#reading?.next();
      if (entry) return entry;
      this.#reading = this.#readSegment();
      if (!this.#reading) return undefined;
    }
  }

  /** The content is part of it, since a copy of a spool goes on with the same name and segment ids. */
  idOf({ segment, index }: Entry): string {
    segment.digest ??= createHash("sha256")
      .update(`${this.#totals.name} ${segment.id} `)
      .update(segment.bytes)
      .digest()
      .toString("base64url", 0, DIGEST_BYTES);
    return `${segment.digest}.${index}`;
  }

  /** The next commit forgets the record. */
  settle({ segment, index }: Entry): void {
    segment.settle(index);
    this.#changed.add(segment);
    this.#newlySettled++;
  }

  /** Resolves once `drafts`, and what has been settled, are on disk. One commit may run at a time. */
  async commit(drafts: readonly Draft[]): Promise<void> {
    const { items } = this.#folder;
    const totals = { ...this.#totals };
    totals.items -= this.#settling = this.#newlySettled;
    this.#newlySettled = 0;
    try {
      await items.batch(() => {
        for (const { id, count, size, settled, unsettled } of this.#changed) {
          if (unsettled > 0) void items.put(keyOf("a", id), Buffer.from(settled));
          else {
            void items.remove(keyOf("a", id));
            void items.remove(keyOf("s", id, count));
            totals.bytes -= size;
          }
        }
        this.#changed.clear();
        for (const draft of drafts) {
          void items.put(keyOf("s", totals.nextId++, draft.records.length), draft.toBytes());
          totals.items += draft.records.length;
          totals.bytes += draft.size;
        }
        void items.put(TOTALS, Buffer.from(JSON.stringify(totals)));
      });
    } catch (error) {
      const { commitError } = error as { readonly commitError?: Promise<never> };
      throw this.#error("write to", (await commitError?.catch((cause: unknown) => cause)) ?? error);
    }
    this.#totals = totals;
    this.#settling = 0;
  }

  close(): Promise<void> {
    return this.#folder.close();
  }

  #readSegment(): Segment | undefined {
    const { items } = this.#folder;
    const { nextId } = this.#totals;
    if (this.#unreadFrom >= nextId) return undefined;
    try {
      const [key] = items.getKeys({ start: keyOf("s", this.#unreadFrom), end: keyOf("s", nextId), limit: 1 });
      const id = key ? key.readUIntBE(1, ID_BYTES) : nextId - 1;
      this.#unreadFrom = id + 1;
      if (!key) return undefined;
      const count = key.readUInt32BE(1 + ID_BYTES);
      const bytes = items.getBinary(keyOf("s", id, count)) ?? Buffer.alloc(0);
      return new Segment(id, count, bytes, items.getBinary(keyOf("a", id)));
    } catch (error) {
      throw this.#error("read", error);
    }
  }

  #error(action: string, cause: unknown): Error {
    return new Error(`cannot ${action} the spool "${printable(this.#dir)}": ${causeOf(cause)}`, { cause });
  }
}

function keyOf(letter: "s" | "a", id: number, count?: number): Buffer {
  const key = Buffer.allocUnsafe(1 + ID_BYTES + (count === undefined ? 0 : 4));
  key[0] = letter.charCodeAt(0);
  key.writeUIntBE(id, 1, ID_BYTES);
  if (count !== undefined) key.writeUInt32BE(count, 1 + ID_BYTES);
  return key;
}
