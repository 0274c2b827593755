// The queue on disk: what has been stored, read and settled. `keys.ts` has its layout.
import { createHash, randomUUID } from "node:crypto";
import { getSystemErrorName } from "node:util";
import { isDiskFull } from "@gopipes/core/author";
import { damage, SALVAGE, spoolError } from "./errors.js";
import { CountNote } from "./folder/count.js";
import { type Folder, openFolder } from "./folder/folder.js";
import { ITEMS } from "./folder/names.js";
import { countIn, idIn, keyOf, type Totals, TOTALS } from "./keys.js";
import { Room } from "./room.js";
import { type Draft, type Entry, Segment } from "./segment.js";

const DIGEST_BYTES = 12;

export interface Commit {
  /** How many of the drafts, from the first, are on disk. */
  readonly drafts: number;
  /** Set if the disk had no room for the others, or for what has been settled. */
  readonly full: Error | undefined;
}

export class Store {
  readonly #dir: string;
  readonly #folder: Folder;
  readonly #room: Room;
  readonly #note: CountNote;
  /** What is on disk. */
  #totals: Readonly<Totals>;
  /** Segments whose settled records are not all known to the disk. */
  #changed = new Set<Segment>();
  /** How many such records there are. */
  #unsaved = 0;
  #reading: Segment | undefined;
  #unreadFrom = 0;
  #wrongChecksums = 0;
  #lostWithFile = 0;
  #failure: Error | undefined;
  #closed = false;

  constructor(dir: string) {
    this.#dir = dir;
    let folder: Folder | undefined;
    try {
      this.#folder = folder = openFolder(dir);
      const saved = folder.items.database.getBinary(TOTALS)?.toString() ?? "{}";
      this.#totals = { ...noTotals(), ...(JSON.parse(saved) as Partial<Totals>) };
    } catch (error) {
      void folder?.close();
      throw spoolError("open", dir, error);
    }
    this.#room = new Room(this.#folder.items);
    this.#note = new CountNote(dir);
    this.#note.write(this.#totals.items);
  }

  /** Once it is closed: how many the next run will find. */
  get items(): number {
    return this.#totals.items - this.#unsaved;
  }

  get bytes(): number {
    return this.#totals.bytes;
  }

  /** Items that were stored, and that damage has taken since the store was opened. */
  get damaged(): number {
    return this.#wrongChecksums + this.#lostWithFile;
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

  /** The next commit forgets the record, if there is one. */
  settle({ segment, index }: Entry): void {
    // It was under way when the file went, and has arrived after all.
    if (this.#lostWithFile > 0) this.#lostWithFile--;
    if (this.#closed || this.#failure) return;
    segment.settle(index);
    this.#changed.add(segment);
    this.#unsaved++;
    if (!segment.intact) this.#wrongChecksums++;
  }

  /** Throws if the file has been deleted or cut short, or if LMDB has failed. */
  check(): void {
    try {
      this.#checkFile();
    } catch (error) {
      throw this.#error("use", error);
    }
  }

  /** Saves what has been settled, and as many of `drafts` as there is room for. One commit may run at a time. */
  async commit(drafts: readonly Draft[]): Promise<Commit> {
    this.check();
    try {
      let plan = await this.#room.plan(drafts, this.hasChanges);
      if (plan.full && this.items === 0 && this.#folder.items.isUsed) {
        await this.#startAfresh();
        plan = await this.#room.plan(drafts, false);
      }
      if (plan.fits) await this.#write(drafts.slice(0, plan.drafts));
      return { drafts: plan.drafts, full: plan.full && this.#error("write to", plan.full) };
    } catch (error) {
      if (!isDiskFull(error)) throw this.#error("write to", error);
      this.#room.distrust();
      return { drafts: 0, full: this.#error("write to", error) };
    }
  }

  /** Saves what has been settled. If it cannot, it rejects, and those items count as stored again. */
  async close(): Promise<void> {
    this.#closed = true;
    try {
      if (!this.#failure) this.check();
      const { full } = this.hasChanges && !this.#failure ? await this.commit([]) : { full: undefined };
      if (full && this.#unsaved > 0) {
        full.message += `; ${this.#unsaved} of its items had been delivered, and will come again`;
        throw full;
      }
    } finally {
      this.#unsaved = 0;
      this.#note.close();
      await this.#folder.close();
    }
  }

  async #write(drafts: readonly Draft[]): Promise<void> {
    this.#checkFile();
    const file = this.#folder.items;
    const { database } = file;
    const [changed, settled] = [this.#changed, this.#unsaved];
    const totals = { ...this.#totals, items: this.items };
    this.#changed = new Set();
    try {
      await database.batch(() => {
        for (const { id, count, size, settled: bits, unsettled } of changed) {
          if (unsettled > 0) void database.put(keyOf("a", id), Buffer.from(bits));
          else {
            void database.remove(keyOf("a", id));
            void database.remove(keyOf("s", id, count));
            totals.bytes -= size;
          }
        }
        for (const draft of drafts) {
          void database.put(keyOf("s", totals.nextId++, draft.records.length), draft.toBytes());
          totals.items += draft.records.length;
          totals.bytes += draft.size;
        }
        void database.put(TOTALS, Buffer.from(JSON.stringify(totals)));
      });
    } catch (error) {
      for (const segment of changed) this.#changed.add(segment);
      const cause = await this.#room.explain(await systemErrorOf(error));
      if (!isDiskFull(cause)) this.#failure ??= this.#error("write to", cause);
      throw cause;
    }
    // Again, so that nothing is acked into a file that went during the commit.
    this.#checkFile();
    this.#totals = totals;
    this.#unsaved -= settled;
    file.measure();
    this.#note.write(totals.items);
  }

  /** All has been delivered, so the file can give its space back. */
  async #startAfresh(): Promise<void> {
    this.#checkFile();
    await this.#folder.items.empty();
    if (this.#folder.items.isUsed) return;
    this.#totals = noTotals();
    this.#changed.clear();
    this.#unsaved = this.#unreadFrom = 0;
    this.#note.write(0);
  }

  #readSegment(): Segment | undefined {
    const { nextId } = this.#totals;
    // An empty store may be starting afresh, with its database closed.
    if (this.#unreadFrom >= nextId || this.items === 0) return undefined;
    this.check();
    try {
      const { database } = this.#folder.items;
      const [key] = database.getKeys({
        start: keyOf("s", this.#unreadFrom),
        end: keyOf("s", nextId),
        limit: 1,
      });
      const id = key ? idIn(key) : nextId - 1;
      this.#unreadFrom = id + 1;
      if (!key) return undefined;
      const count = countIn(key);
      const bytes = database.getBinary(keyOf("s", id, count)) ?? Buffer.alloc(0);
      return new Segment(id, count, bytes, database.getBinary(keyOf("a", id)));
    } catch (error) {
      throw this.#error("read", error);
    }
  }

  #checkFile(): void {
    const fault = this.#failure ? undefined : this.#folder.items.fault();
    if (fault === "moved") {
      const advice = "put it back before the next start, or its items will not be found";
      this.#failure = this.#error("use", new Error(`its ${ITEMS} was moved while in use; ${advice}`));
    } else if (fault) {
      const advice = fault === "cut short" ? SALVAGE : "remove what is left of the folder, and start again";
      this.#failure = this.#error(
        "use",
        damage(`its ${ITEMS} was ${fault} while in use`, this.items, advice),
      );
      this.#lostWithFile = this.items;
      this.#totals = noTotals();
      this.#unsaved = 0;
    }
    if (this.#failure) throw this.#failure;
  }

  #error(action: string, cause: unknown): Error {
    return cause === this.#failure ? (cause as Error) : spoolError(action, this.#dir, cause);
  }
}

function noTotals(): Totals {
  return { name: randomUUID(), nextId: 0, items: 0, bytes: 0 };
}

/** lmdb gives the cause of a failed commit in a promise of its own, with the system's number for a code. */
async function systemErrorOf(error: unknown): Promise<unknown> {
  const { commitError } = error as { readonly commitError?: Promise<never> };
  const cause = (await commitError?.catch((reason: unknown) => reason)) ?? error;
  const { code } = cause as { readonly code?: unknown };
  if (typeof code !== "number" || code <= 0) return cause;
  return Object.assign(cause as Error, { code: getSystemErrorName(-code) });
}
