import { accessSync, constants, mkdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { type Item, type PipeOptions, SinkPipe } from "@gopipes/core";
import { checkText, kindOf } from "@gopipes/core/author";
import { syncFolder } from "@gopipes/core/fs";
import { fileError } from "../file-error.js";

export interface FileWriterOptions<T> extends PipeOptions<T> {
  /** Where the files go. It is made if it is missing. The default is the current folder. */
  readonly dir?: string | undefined;
}

export const WRITABLE = constants.W_OK | constants.X_OK;

/** A sink that makes one file of each item, one at a time. */
export abstract class FolderSink<T> extends SinkPipe<T> {
  protected readonly dir: string;
  /** Folders that have gained a subfolder on the way to `dir`, which a crash could still lose. */
  readonly #unsynced: string[] = [];
  #storing: Promise<void> | undefined;

  protected constructor(options: FileWriterOptions<T> = {}) {
    super(options, { grace: 5000 });
    const { dir = "." } = options;
    this.dir = resolve(checkText(`${kindOf(new.target)} dir`, dir));
  }

  /**
   * Makes the item durable. An error that it throws at once, or resolves with, is that item's alone;
   * a rejection fails the pipe.
   */
  protected abstract store(value: T): Promise<Error | void>;

  /** Only here is `dir` made: if it goes later, so may its disk have, and the files would land on another. */
  protected override onStart(): void {
    try {
      const first = mkdirSync(this.dir, { recursive: true });
      for (let made = this.dir; first && made.length >= first.length; made = dirname(made))
        this.#unsynced.push(dirname(made));
      accessSync(this.dir, WRITABLE);
    } catch (error) {
      const advice = `${kindOf(this.constructor)} dir must be a folder that can be written to`;
      throw fileError(`write in "${this.dir}"`, error, advice);
    }
  }

  protected onItem(item: Item<T, never>): void {
    this.#storing = this.#conclude(item, this.store(item.value));
  }

  protected override onRelease(): unknown {
    return this.#storing;
  }

  async #conclude(item: Item<T, never>, storing: Promise<Error | void>): Promise<void> {
    try {
      const refusal = await storing;
      for (const folder of this.#unsynced.splice(0)) await syncFolder(folder);
      if (refusal) item.drop("error", refusal);
      else item.finish();
    } catch (error) {
      if (!this.stopped) this.fail(error);
    }
  }
}
