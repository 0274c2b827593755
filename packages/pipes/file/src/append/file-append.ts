import { resolve } from "node:path";
import type { ReceiveChannel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { type OwnOptionNames, refuse } from "@gopipes/core/author";
import { AppendSink } from "./append-sink.js";
import type { Appendable, FileRecord } from "./group.js";
import { APPEND_OPTIONS, type FileAppendOptions, type Settings, settingsOf } from "./options.js";
import { SingleFile } from "./single-file.js";

/**
 * Appends each record, as a line, to a file or to an open descriptor such as standard output.
 *
 * @example
 * const file = FileAppendPipe.newWithPipeline(lines, "events.jsonl", { rotate: 100_000_000 });
 * process.on("SIGHUP", () => file.reopen());
 */
export class FileAppendPipe<T extends Appendable = FileRecord> extends AppendSink<T> {
  protected static readonly pipeName = "FileAppendPipe";
  protected static readonly pipeOptions: OwnOptionNames<FileAppendOptions<never>> = APPEND_OPTIONS;

  // `ReturnType` and `Parameters` read a factory's last overload, and programs count on a `FileRecord` there.
  static new<T extends Appendable = FileRecord>(
    path: string | number,
    options?: FileAppendOptions<T>,
  ): FileAppendPipe<T>;
  static new<T extends FileRecord = FileRecord>(
    path: string | number,
    options?: FileAppendOptions<T>,
  ): FileAppendPipe<T>;
  static new<T extends Appendable>(path: string | number, options?: FileAppendOptions<T>): FileAppendPipe<T> {
    return new FileAppendPipe(path, options).open();
  }

  static newWithChannel<T extends Appendable>(
    channel: ReceiveChannel<T>,
    path: string | number,
    options?: FileAppendOptions<T>,
  ): FileAppendPipe<T>;
  static newWithChannel<T extends FileRecord>(
    channel: ReceiveChannel<T>,
    path: string | number,
    options?: FileAppendOptions<T>,
  ): FileAppendPipe<T>;
  static newWithChannel<T extends Appendable>(
    channel: ReceiveChannel<T>,
    path: string | number,
    options?: FileAppendOptions<T>,
  ): FileAppendPipe<T> {
    return new FileAppendPipe(path, options).borrow(channel);
  }

  static newWithPipeline<T extends Appendable>(
    prev: Pipeline<T>,
    path: string | number,
    options?: FileAppendOptions<T>,
  ): FileAppendPipe<T>;
  static newWithPipeline<T extends FileRecord>(
    prev: Pipeline<T>,
    path: string | number,
    options?: FileAppendOptions<T>,
  ): FileAppendPipe<T>;
  static newWithPipeline<T extends Appendable>(
    prev: Pipeline<T>,
    path: string | number,
    options?: FileAppendOptions<T>,
  ): FileAppendPipe<T> {
    return new FileAppendPipe(path, options).follow(prev);
  }

  readonly #target: string | number;
  readonly #settings: Settings;

  private constructor(path: string | number, options: FileAppendOptions<T> = {}) {
    super(options);
    const valid = typeof path === "string" ? path !== "" : Number.isInteger(path) && path >= 0;
    if (!valid) refuse("FileAppendPipe path", "a file's path or an open file descriptor", path);
    this.#target = typeof path === "string" ? resolve(path) : path;
    this.#settings = settingsOf("FileAppendPipe", options);
    if (this.#settings.rotation && typeof path === "number") {
      const option = options.rotate === undefined ? "rotateEvery" : "rotate";
      refuse("FileAppendPipe path", `a file's path when ${option} is given`, path);
    }
  }

  protected override onStart(): void {
    this.writeTo(this.#settings, (surroundings) => new SingleFile(this.#target, surroundings));
  }
}
