// Where records go, through the files that a path names in turn: rotated, reopened, or deleted and made anew.
import { causeOf, printable, warn } from "@gopipes/core/author";
import { codeOf } from "../file-error.js";
import type { Group } from "./group.js";
import { Output } from "./output.js";
import { Rotation } from "./rotation.js";

export class Destination {
  readonly #path: string | undefined;
  readonly #rotation: Rotation | undefined;
  #output: Output;
  /** Opened by `reopen()`, to take over between two records. */
  #successor: Output | undefined;
  /** Whether the output has been deleted, and cannot be made anew. */
  #orphaned = false;
  #warnedOfNoName = false;

  constructor(target: string | number, rotate: number | undefined) {
    this.#path = typeof target === "string" ? target : undefined;
    this.#output = typeof target === "string" ? Output.open(target) : Output.borrow(target);
    try {
      this.#rotation = rotate === undefined ? rotate : new Rotation(String(target), rotate, this.#output);
    } catch (error) {
      this.#output.close();
      throw error;
    }
  }

  get isFile(): boolean {
    return this.#output.isFile;
  }

  /** Does nothing for a descriptor. */
  reopen(): void {
    if (this.#path === undefined) return;
    const successor = Output.open(this.#path);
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
  }

  /** Writes the next of the group's bytes, and says how many. The group is left to be advanced. */
  write(group: Group, wallTime: () => number): number {
    if (group.isMidRecord && this.#output.lostPartialWrite()) group.rewind();
    this.handOver(group);
    const output = this.#output;
    const rotation = this.#rotation;
    output.startLine();
    if (!rotation) return output.write(group.next(output.writeSize));

    const { size } = output;
    const bytes = group.next(rotation.bytes - size);
    if (size + bytes.length <= rotation.bytes || size === 0 || group.isMidRecord) return output.write(bytes);
    rotation.moveAside(output, wallTime());
    this.reopen();
    return this.write(group, wallTime);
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
    if (!output.isDeleted) return false;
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

  #leave(output: Output, remedy: string): void {
    if (output.isDeleted && !this.#orphaned)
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
