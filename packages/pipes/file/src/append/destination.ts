// Where records go, through the files that a path names in turn: rotated, reopened, or deleted and made anew.
import type { Clock } from "@gopipes/channel";
import { causeOf, isDiskFull, printable, warn } from "@gopipes/core/author";
import { codeOf } from "../file-error.js";
import type { Rotation } from "../rotate/rotation.js";
import type { Write } from "./files.js";
import type { Group } from "./group.js";
import type { Output } from "./output.js";

export class Destination {
  readonly #clock: Clock;
  readonly #open: (() => Output) | undefined;
  readonly #rotation: Rotation | undefined;
  #output: Output;
  /** Opened by `reopen()`, to take over between two records. */
  #successor: Output | undefined;
  /** Whether the output has been rotated. It may be compressed or deleted at any moment, and takes no more. */
  #rotated = false;
  /** Whether the output has been deleted, and cannot be made anew. */
  #orphaned = false;
  #warnedOfNoName = false;

  /** `open` opens the path anew. A descriptor has none. */
  constructor(output: Output, clock: Clock, open?: () => Output, rotation?: Rotation) {
    this.#output = output;
    this.#clock = clock;
    this.#open = open;
    this.#rotation = rotation;
  }

  get isDeleted(): boolean {
    return this.#output.isDeleted;
  }

  get isFile(): boolean {
    return this.#output.isFile;
  }

  /** Does nothing for a descriptor. */
  reopen(): void {
    if (!this.#open) return;
    const successor = this.#open();
    this.#successor?.close();
    this.#successor = successor;
  }

  /** Changes to the file that `reopen()` opened, unless a record is half written. No sync may be under way. */
  handOver(group: Group): void {
    if (!this.#successor || group.isMidRecord) return;
    const previous = this.#output;
    this.#output = this.#successor;
    this.#successor = undefined;
    this.#leave(previous, ", and has been made anew");
    this.#rotated = false;
  }

  /** Writes the next of the group's bytes, if the output takes any. The group is left for `finish` to advance. */
  write(group: Group): Write | undefined {
    try {
      const count = this.#write(group);
      return count === 0 ? undefined : { destination: this, group, count, items: group.endingIn(count) };
    } catch (error) {
      // The room of a file that was deleted to make some comes back only when the file is closed.
      if (this.isFile && isDiskFull(error) && this.replaceIfDeleted(group, false)) return undefined;
      throw error;
    }
  }

  /** The file is looked at after the write and the sync, so that nothing is acked into one that has gone. */
  finish({ group, count, items }: Write, durably: boolean): void {
    if (this.replaceIfDeleted(group, durably)) return;
    group.advance(count, items.length);
    for (const item of items) item.finish();
    this.handOver(group);
  }

  /** Begins a new file if this one has lines of an earlier period. No sync may be under way. */
  rotateIfDue(group: Group, wallTime: number): void {
    const isDue = wallTime >= (this.#rotation?.dueAt ?? Infinity);
    if (this.#rotated || (isDue && !group.isMidRecord && this.#output.size > 0)) this.#rotate(group);
  }

  /** Rotates the file, and begins no new one. */
  moveAside(): void {
    if (this.#rotated || this.#output.size === 0) return;
    try {
      this.#output.startLine();
    } catch (error) {
      // A rotation may be what makes room.
      if (!isDiskFull(error)) throw error;
    }
    this.#rotated = this.#rotation?.moveAside(this.#output, this.#clock.wallTime()) ?? false;
  }

  sync(): Promise<void> {
    return this.#output.sync();
  }

  /**
   * If the file has been deleted, makes it anew and says so: what was last written must then be written again.
   * A descriptor cannot be made anew, so that throws if records are to be kept `durably`.
   */
  replaceIfDeleted(group: Group, durably: boolean): boolean {
    const output = this.#output;
    if (durably && !output.hasName) this.#warnOfNoName();
    if (this.#rotated || !output.isDeleted) return false;
    if (!this.#orphaned) this.#reopenDeleted(printable(output.name));
    // A path such as /dev/stdout leads to the same file again.
    this.#orphaned = !this.#successor?.hasName;
    if (this.#orphaned) {
      this.#successor?.close();
      this.#successor = undefined;
      const advice = "start again with a new one";
      if (durably)
        throw new Error(`cannot write to ${printable(output.name)}: its file has been deleted; ${advice}`);
      this.#warnOfNoName();
      return false;
    }
    group.rewind();
    this.handOver(group);
    return true;
  }

  close(): void {
    this.#successor?.close();
    this.#leave(this.#output, "");
  }

  #write(group: Group): number {
    if (group.isMidRecord && this.#output.lostPartialWrite()) group.rewind();
    this.handOver(group);
    const rotation = this.#rotation;
    if (rotation) return this.#writeRotating(group, rotation, this.#clock.wallTime());
    this.#output.startLine();
    return this.#output.write(group.next(this.#output.writeSize));
  }

  #writeRotating(group: Group, rotation: Rotation, wallTime: number): number {
    this.rotateIfDue(group, wallTime);
    const output = this.#output;
    output.startLine();
    const { size } = output;
    const bytes = group.next(rotation.bytes - size);
    if (size + bytes.length > rotation.bytes && size > 0 && !group.isMidRecord) {
      this.#rotate(group);
      return this.#writeRotating(group, rotation, wallTime);
    }
    // The end of a record belongs to the period of its beginning.
    if (!group.isMidRecord) rotation.lastWrite = wallTime;
    return output.write(bytes);
  }

  #rotate(group: Group): void {
    this.moveAside();
    this.reopen();
    this.handOver(group);
  }

  #leave(output: Output, remedy: string): void {
    if (!this.#rotated && !this.#orphaned && output.isDeleted)
      warn(`${printable(output.name)} was deleted, with the lines that it had${remedy}`, "GOPIPES_FILE");
    output.close();
  }

  #warnOfNoName(): void {
    if (this.#warnedOfNoName) return;
    this.#warnedOfNoName = true;
    const name = printable(this.#output.name);
    warn(
      `the file behind ${name} has been deleted, so what is written to it goes when it is closed`,
      "GOPIPES_FILE",
    );
  }

  #reopenDeleted(name: string): void {
    try {
      this.reopen();
    } catch (cause) {
      const code = codeOf(cause);
      const advice = code === "ENOENT" ? "; make its folder again" : "";
      throw Object.assign(new Error(`${name} has been deleted: ${causeOf(cause)}${advice}`, { cause }), {
        code,
      });
    }
  }
}
