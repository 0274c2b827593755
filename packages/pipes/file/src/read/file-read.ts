import type { BigIntStats } from "node:fs";
import { relative, resolve } from "node:path";
import type { ReceiveChannel } from "@gopipes/channel";
import { type Dataer, type FileNamer, type Item, Pipe, type Pipeline, type PipeOptions } from "@gopipes/core";
import {
  causeOf,
  checkBoolean,
  checkInteger,
  checkText,
  type OwnOptionNames,
  warn,
} from "@gopipes/core/author";
import { codeOf, fileError } from "../file-error.js";
import { readSnapshot, removeIfUnchanged, type Snapshot } from "./snapshot.js";

export interface FileContent extends FileNamer, Dataer {
  readonly data: Buffer;
}

export interface FileReadOptions extends PipeOptions<string> {
  /** Whether to delete each file when its item is acked, unless it has changed since it was read. */
  readonly remove?: boolean | undefined;
  /** A file of more bytes is dropped as `too-large`. The default is 256 MiB. */
  readonly maxSize?: number | undefined;
  /** Makes each `fileName` relative to this folder, as `FileWriterPipe` wants it. */
  readonly relativeTo?: string | undefined;
}

const MAX_SIZE = 256 * 2 ** 20;
/** These say nothing about the file, which must not be rejected for them. */
const OUT_OF_RESOURCES: readonly unknown[] = ["EMFILE", "ENFILE", "ENOMEM"];

/**
 * Takes paths, and sends each file's name and content.
 *
 * @example
 * const files = FileReadPipe.newWithPipeline(DirScan.new("inbox", 1_000), { remove: true });
 * for await (const { fileName, data } of files) console.log(fileName, data.length);
 */
export class FileReadPipe extends Pipe<string, FileContent> {
  protected static readonly pipeName = "FileReadPipe";
  protected static readonly pipeOptions: OwnOptionNames<FileReadOptions> = {
    remove: true,
    maxSize: true,
    relativeTo: true,
  };

  static new(options?: FileReadOptions): FileReadPipe {
    return new FileReadPipe(options).open();
  }

  static newWithChannel(channel: ReceiveChannel<string>, options?: FileReadOptions): FileReadPipe {
    return new FileReadPipe(options).borrow(channel);
  }

  static newWithPipeline(prev: Pipeline<string>, options?: FileReadOptions): FileReadPipe {
    return new FileReadPipe(options).follow(prev);
  }

  readonly #remove: boolean;
  readonly #maxSize: number;
  readonly #relativeTo: string | undefined;
  #reading: Promise<void> | undefined;

  private constructor(options: FileReadOptions = {}) {
    super(options);
    const { remove = false, maxSize = MAX_SIZE, relativeTo } = options;
    this.#remove = checkBoolean("FileReadPipe remove", remove);
    this.#maxSize = checkInteger("FileReadPipe maxSize", maxSize, { min: 0, infinite: true });
    this.#relativeTo =
      relativeTo === undefined ? relativeTo : resolve(checkText("FileReadPipe relativeTo", relativeTo));
  }

  protected onItem(item: Item<string, FileContent>): void {
    const path = resolve(checkText("A path for FileReadPipe", item.value));
    this.#reading = readSnapshot(path, this.#maxSize, this.context.signal).then(
      (snapshot) => this.act(() => this.stopped || this.#pass(item, path, snapshot)),
      (error: unknown) => this.act(() => this.stopped || this.#giveUp(item, path, error)),
    );
  }

  protected override onRelease(): unknown {
    return this.#reading;
  }

  #pass(item: Item<string, FileContent>, path: string, { data, stats }: Snapshot): void {
    if (this.#remove) item.onSettled((outcome) => outcome === "ack" && removeOrWarn(path, stats));
    item.emit({ fileName: this.#relativeTo ? relative(this.#relativeTo, path) : item.value, data });
  }

  #giveUp(item: Item<string, FileContent>, path: string, cause: unknown): void {
    const error = fileError(`read "${path}"`, cause);
    if (OUT_OF_RESOURCES.includes(codeOf(cause))) this.fail(error);
    else item.drop(codeOf(cause) === "EFBIG" ? "too-large" : "error", error);
  }
}

/** The item has been delivered, so this is neither a drop nor a reason to stop. */
function removeOrWarn(path: string, read: BigIntStats): void {
  try {
    removeIfUnchanged(path, read);
  } catch (error) {
    warn(`FileReadPipe ${causeOf(error)}`, "GOPIPES_NOT_REMOVED");
  }
}
