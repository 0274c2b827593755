import { link } from "node:fs/promises";
import { ChannelClosedError, type ReceiveChannel, type SendChannel } from "@gopipes/channel";
import type { Dataer, Pipeline, WaitingOn } from "@gopipes/core";
import { hasMethods, type OwnOptionNames, refuse } from "@gopipes/core/author";
import type { FileRecord } from "../append/group.js";
import { codeOf, fileError } from "../file-error.js";
import { checkData } from "./data.js";
import { FolderSink, type FileWriterOptions } from "./folder-sink.js";
import { Folder } from "./folder.js";

export interface FileDumpOptions<T = FileRecord> extends FileWriterOptions<T> {
  /** Gets each file's name within `dir`, once it is on disk. The pipe waits for room, and never closes it. */
  readonly names?: SendChannel<string> | undefined;
}

/**
 * Writes each item to a new file, named `<unix seconds>.<counter>`.
 *
 * @example
 * const dump = FileDump.newWithPipeline(udp, { dir: "packets" });
 */
export class FileDump<T extends FileRecord = FileRecord> extends FolderSink<T> {
  protected static readonly pipeName = "FileDump";
  protected static readonly pipeOptions: OwnOptionNames<FileDumpOptions<never>> = { dir: true, names: true };

  static new<T extends FileRecord = FileRecord>(options?: FileDumpOptions<T>): FileDump<T> {
    return new FileDump(options).open();
  }

  static newWithChannel<T extends FileRecord>(
    channel: ReceiveChannel<T>,
    options?: FileDumpOptions<T>,
  ): FileDump<T> {
    return new FileDump(options).borrow(channel);
  }

  static newWithPipeline<T extends FileRecord>(prev: Pipeline<T>, options?: FileDumpOptions<T>): FileDump<T> {
    return new FileDump(options).follow(prev);
  }

  readonly #names: SendChannel<string> | undefined;
  #counter = 0;
  #reporting = false;

  private constructor(options: FileDumpOptions<T> = {}) {
    super(options);
    const { names } = options;
    if (names !== undefined && !hasMethods(names, "send")) refuse("FileDump names", "a Channel", names);
    this.#names = names;
  }

  protected store(value: T): Promise<void> {
    const data = checkData("FileDump data", (value as Partial<Dataer> | null)?.data ?? value);
    return this.#write(data).then(
      (name) => this.#report(name),
      (cause: unknown) => {
        const noLinks =
          (cause as NodeJS.ErrnoException).syscall === "link" && /^E(PERM|NOTSUP)$/.test(codeOf(cause) ?? "");
        const advice = noLinks ? "FileDump needs a file system that has hard links" : undefined;
        throw fileError(`write in "${this.dir}"`, cause, advice);
      },
    );
  }

  protected override waitingOn(): WaitingOn | undefined {
    return this.#reporting ? "names" : undefined;
  }

  async #write(data: Uint8Array | string): Promise<string> {
    const folder = await Folder.open(this.dir);
    try {
      return await folder.write(data, this.context, (dotFile) => this.#name(dotFile, folder));
    } finally {
      await folder.close();
    }
  }

  /** A link, unlike a rename, fails if the name is taken, even by another process a moment before. */
  async #name(dotFile: string, folder: Folder): Promise<string> {
    for (;;) {
      const name = `${Math.floor(this.clock.wallTime() / 1000)}.${this.#counter++}`;
      try {
        await link(dotFile, folder.pathOf(name));
        return name;
      } catch (error) {
        if (codeOf(error) !== "EEXIST") throw error;
      }
    }
  }

  async #report(name: string): Promise<void> {
    this.#reporting = true;
    try {
      await this.#names?.send(name, this.context);
    } catch (error) {
      // Whoever closed the channel wants no more names, and the file is safe.
      if (!(error instanceof ChannelClosedError)) throw error;
    } finally {
      this.#reporting = false;
    }
  }
}
