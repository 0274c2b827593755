import { closeSync, constants, fdatasync, fstatSync, openSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import { promisify } from "node:util";
import { isDiskFull } from "@gopipes/core/author";
import { syncFolder } from "@gopipes/core/fs";
import { codeOf, fileError } from "../file-error.js";
import { checkWritable, kindOf, withoutBlocking, WRITE_WITHOUT_BLOCKING } from "./descriptor.js";
import { NEWLINE } from "./group.js";
import { endsMidLine } from "./torn-line.js";

/** PIPE_BUF: a pipe takes a write of this size whole or not at all, so its reader sees no torn line. */
const ATOMIC_WRITE = process.platform === "linux" ? 4096 : 512;

const STANDARD_NAMES: Readonly<Record<number, string>> = { 1: "standard output", 2: "standard error" };

/** An open file, pipe, socket or device. Each of its errors names it. */
export class Output {
  /** A sync also syncs each of `folders`, and takes it out of the set. */
  static open(path: string, folders = new Set([dirname(path)]), flags = 0): Output {
    const name = `"${path}"`;
    let fd: number | undefined;
    try {
      fd = openSync(path, WRITE_WITHOUT_BLOCKING | constants.O_APPEND | constants.O_CREAT | flags);
      return new Output(fd, { name, path, owned: true, folders });
    } catch (error) {
      if (fd !== undefined) closeSync(fd);
      const advice = codeOf(error) === "ENXIO" ? "if it is a FIFO, start its reader first" : undefined;
      throw fileError(`open ${name} for writing`, error, advice);
    }
  }

  /** Writes where `given` does, and leaves it open. */
  static borrow(given: number): Output {
    const name = STANDARD_NAMES[given] ?? `file descriptor ${given}`;
    try {
      const stats = kindOf(given);
      checkWritable(given, stats);
      const fd = withoutBlocking(given, stats);
      return new Output(fd, { name, path: `/dev/fd/${given}`, owned: fd !== given });
    } catch (error) {
      throw fileError(`write to ${name}`, error);
    }
  }

  readonly fd: number;
  /** Whether it is a regular file. Nothing else can be synced or rotated. */
  readonly isFile: boolean;
  /** For messages. */
  readonly name: string;
  /** Whether it is a file that had a name when it was opened. A temporary file may never have one. */
  readonly hasName: boolean;
  /** The file's size after the last write, if the disk took only a part of that. */
  #partialEnd = 0;
  readonly #owned: boolean;
  #torn: boolean;
  /** Until they are synced too, a crash could lose a new file's name. */
  readonly #unsyncedFolders: Set<string>;

  private constructor(
    fd: number,
    about: { name: string; path: string; owned: boolean; folders?: Set<string> },
  ) {
    this.fd = fd;
    const stats = kindOf(fd);
    this.isFile = stats.isFile();
    this.name = about.name;
    this.hasName = this.isFile && stats.nlink > 0;
    this.#owned = about.owned;
    this.#torn = this.isFile && endsMidLine(about.path, Number(stats.size));
    this.#unsyncedFolders = about.folders ?? new Set();
  }

  get size(): number {
    return fstatSync(this.fd).size;
  }

  /** Whether the file has lost its last name, so that what is written to it goes when it is closed. */
  get isDeleted(): boolean {
    return this.hasName && fstatSync(this.fd).nlink === 0;
  }

  /** Whether it has been cut since a write ended in the middle of a line, so that the line's beginning has gone. */
  lostPartialWrite(): boolean {
    if (this.#partialEnd === 0 || this.size >= this.#partialEnd) return false;
    this.#partialEnd = 0;
    this.#torn = this.size > 0;
    return true;
  }

  /** The most bytes that are best written at once. */
  get writeSize(): number {
    return this.isFile ? Infinity : ATOMIC_WRITE;
  }

  /** Ends the line that an earlier writer left torn, if there is one. */
  startLine(): void {
    if (this.#torn) this.#torn = this.write(Uint8Array.of(NEWLINE)) === 0;
  }

  /** Returns how many bytes were taken: none while the reader is behind. */
  write(bytes: Uint8Array): number {
    try {
      const count = writeSync(this.fd, bytes);
      this.#partialEnd = this.isFile && count < bytes.length ? this.size : 0;
      return count;
    } catch (error) {
      if (codeOf(error) === "EAGAIN") return 0;
      const advice = this.isFile && isDiskFull(error) ? "make room on its disk" : undefined;
      throw fileError(`write to ${this.name}`, error, advice);
    }
  }

  async sync(): Promise<void> {
    try {
      await promisify(fdatasync)(this.fd);
      for (const folder of this.#unsyncedFolders) {
        await syncFolder(folder);
        this.#unsyncedFolders.delete(folder);
      }
    } catch (error) {
      throw fileError(`sync ${this.name}`, error);
    }
  }

  close(): void {
    try {
      if (this.#owned) closeSync(this.fd);
    } catch (error) {
      throw fileError(`close ${this.name}`, error);
    }
  }
}
