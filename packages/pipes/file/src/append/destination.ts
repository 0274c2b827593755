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
    previous.close();
  }

  /** Writes the next of the group's bytes, and says how many. The group is left to be advanced. */
  write(group: Group, wallTime: () => number): number {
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
    if (!output.isDeleted) return false;
    const name = printable(output.name);
    this.#reopenDeleted(name);
    // A path such as /dev/stdout leads to the same file again.
    if (!this.#successor?.hasName) {
      if (durably)
        throw new Error(`cannot write to ${name}: its file has been deleted; start again with a new one`);
      warn(`the file behind ${name} has been deleted, so what is written to it will be lost`, "GOPIPES_FILE");
      output.acceptDeletion();
      return false;
    }
    group.rewind();
    this.handOver(group);
    warn(`${name} was deleted, with the lines that it had, and has been made anew`, "GOPIPES_FILE");
    return true;
  }

  close(): void {
    this.#successor?.close();
    this.#output.close();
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
