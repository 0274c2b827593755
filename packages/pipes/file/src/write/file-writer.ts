import { access, lstat, rename } from "node:fs/promises";
import { isAbsolute, join } from "node:path";
import type { ReceiveChannel } from "@gopipes/channel";
import type { FileNamer, Pipeline } from "@gopipes/core";
import { checkObject, checkText, type OwnOptionNames, refuse } from "@gopipes/core/author";
import { codeOf, fileError } from "../file-error.js";
import { checkData } from "./data.js";
import { FolderSink, type FileWriterOptions, WRITABLE } from "./folder-sink.js";
import { Folder } from "./folder.js";

export interface NamedData extends FileNamer {
  /** A string is written as UTF-8. */
  readonly data: Uint8Array | string;
}

/** What a name can cause in a folder that is itself in good order. */
const NAME_FAULT = /^E(NAMETOOLONG|ILSEQ|INVAL|EXIST|ISDIR|NOTDIR|LOOP|NOENT|ACCES|PERM|BUSY)$/;

/**
 * Writes each item's `data` to its `fileName` within `dir`. A file appears whole, or not at all.
 *
 * @example
 * const writer = FileWriterPipe.new({ dir: "outbox" });
 * await writer.inChan.send({ fileName: "reports/today.txt", data: "all is well" });
 */
export class FileWriterPipe<T extends NamedData = NamedData> extends FolderSink<T> {
  protected static readonly pipeName = "FileWriterPipe";
  protected static readonly pipeOptions: OwnOptionNames<FileWriterOptions<never>> = { dir: true };

  static new<T extends NamedData = NamedData>(options?: FileWriterOptions<T>): FileWriterPipe<T> {
    return new FileWriterPipe(options).open();
  }

  static newWithChannel<T extends NamedData>(
    channel: ReceiveChannel<T>,
    options?: FileWriterOptions<T>,
  ): FileWriterPipe<T> {
    return new FileWriterPipe(options).borrow(channel);
  }

  static newWithPipeline<T extends NamedData>(
    prev: Pipeline<T>,
    options?: FileWriterOptions<T>,
  ): FileWriterPipe<T> {
    return new FileWriterPipe(options).follow(prev);
  }

  protected store(value: T): Promise<Error | void> {
    const { fileName, data } = checkObject("An item for FileWriterPipe", value);
    const { folders, name } = splitName(fileName);
    const writing = this.#write(folders, name, checkData("FileWriterPipe data", data));
    return writing.catch(async (cause: unknown) => {
      const error = fileError(`write "${join(this.dir, fileName)}"`, cause);
      if (!NAME_FAULT.test(codeOf(cause) ?? "")) throw error;
      // With the slash, a file that has taken the folder's place does not pass.
      await access(join(this.dir, "/"), WRITABLE).catch(() => Promise.reject(error));
      return error;
    });
  }

  async #write(folders: readonly string[], name: string, data: Uint8Array | string): Promise<void> {
    let folder = await Folder.open(this.dir);
    try {
      for (const subfolder of folders) {
        const parent = folder;
        folder = await parent.enter(subfolder);
        await parent.close();
      }
      const path = folder.pathOf(name);
      const mode = await modeToKeep(path);
      await folder.write(data, { signal: this.context.signal, mode }, (dotFile) => rename(dotFile, path));
    } finally {
      await folder.close();
    }
  }
}

function splitName(fileName: string): { folders: string[]; name: string } {
  const subject = "FileWriterPipe fileName";
  const onWindows = process.platform === "win32";
  if (isAbsolute(checkText(subject, fileName)))
    refuse(subject, "relative to dir (FileReadPipe's relativeTo option makes it so)", fileName);
  if (fileName.includes("\0") || /\p{Surrogate}/u.test(fileName) || (onWindows && fileName.includes(":")))
    refuse(subject, "free of characters that a path cannot hold", fileName);

  const parts = fileName.split(onWindows ? /[\\/]/ : "/");
  const isName = (part: string): boolean => part !== "" && part !== ".";
  if (parts.includes("..")) refuse(subject, 'within dir, with no ".."', fileName);
  const name = parts.pop() ?? "";
  if (!isName(name)) refuse(subject, "the name of a file, not of a folder", fileName);
  return { folders: parts.filter(isName), name };
}

/** A private file must stay private when it is replaced. Nothing but a regular file is replaced. */
async function modeToKeep(path: string): Promise<number | undefined> {
  const stats = await lstat(path).catch((error: unknown) =>
    codeOf(error) === "ENOENT" ? undefined : Promise.reject(error),
  );
  if (!stats || stats.isFile()) return stats && stats.mode & 0o777;
  const what = stats.isSymbolicLink() ? "a symbolic link" : "there already, and is not a regular file";
  throw Object.assign(new Error(`it is ${what}`), { code: "EEXIST" });
}
