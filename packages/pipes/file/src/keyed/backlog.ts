import { type Appendable, Group, type HeldRecord } from "../append/group.js";
import type { LiveFile } from "./live-file.js";

/** Far more than for one file, so that each of many still gets several lines for a write. */
const MOST_RECORDS = 32_768;
const MOST_BYTES = 8 * 2 ** 20;
const LEAST_CAPACITY = 512;

/** The records that wait, in a group for each file. Once the writing has begun, it takes no more until it is empty. */
export class Backlog {
  readonly isAmple = false;
  #groups = new Map<LiveFile, Group>();
  #records = 0;
  #bytes = 0;
  #isDraining = false;

  get isEmpty(): boolean {
    return this.#groups.size === 0;
  }

  get isFull(): boolean {
    return this.#isDraining || this.#records >= MOST_RECORDS || this.#bytes >= MOST_BYTES;
  }

  groupOf(file: LiveFile): Group | undefined {
    return this.#groups.get(file);
  }

  add(file: LiveFile, item: HeldRecord, record: Appendable): void {
    const known = this.#groups.get(file);
    const group = known ?? newGroup();
    const { size } = group;
    group.add(item, record);
    if (!known) this.#groups.set(file, group);
    this.#records++;
    this.#bytes += group.size - size;
  }

  /** The groups to write next. Each stays among them until it is empty. Open files come before any can displace them. */
  next(count: number, open: ReadonlySet<LiveFile>): [LiveFile, Group][] {
    if (!this.#isDraining && this.#groups.size > count) {
      const all = [...this.#groups];
      this.#groups = new Map([...all.filter(([file]) => open.has(file)), ...all]);
    }
    this.#isDraining = true;
    const next: [LiveFile, Group][] = [];
    for (const entry of this.#groups) if (next.push(entry) === count) break;
    return next;
  }

  /** Says how many records have moved. */
  move(from: LiveFile, to: LiveFile): number {
    const group = this.#groups.get(to) ?? newGroup();
    const count = this.#groups.get(from)?.moveTo(group) ?? 0;
    this.#groups.set(to, group).delete(from);
    return count;
  }

  removeIfEmpty(file: LiveFile): void {
    if (this.#groups.get(file)?.isEmpty) this.#groups.delete(file);
    if (this.isEmpty) this.clear();
  }

  clear(): void {
    this.#groups.clear();
    this.#records = this.#bytes = 0;
    this.#isDraining = false;
  }
}

function newGroup(): Group {
  return new Group("KeyedFilePipe", LEAST_CAPACITY);
}
