// How much of a commit the disk has room for.
import { isDiskFull } from "@gopipes/core/author";
import type { ItemsFile } from "./folder/items-file.js";
import type { Draft } from "./segment.js";

export interface Plan {
  /** Whether there is anything that can be committed. */
  readonly fits: boolean;
  /** How many of the drafts, from the first. */
  readonly drafts: number;
  /** The system's error, if that is not all. */
  readonly full?: Error | undefined;
}

/** Enough to need a new block. */
const PROBE_BYTES = 64 * 1024;

export class Room {
  readonly #file: ItemsFile;
  #distrusted = false;

  constructor(file: ItemsFile) {
    this.#file = file;
  }

  /** Makes room for `drafts`, or for as many as it can. */
  async plan(drafts: readonly Draft[], deletes: boolean): Promise<Plan> {
    if (drafts.length === 0 && !deletes) return { fits: false, drafts: 0 };
    const refusal = this.#distrusted ? await this.#probe() : undefined;
    if (refusal) return { fits: false, drafts: 0, full: refusal };
    this.#distrusted = false;

    const file = this.#file;
    const sizes = drafts.map(({ size }) => size);
    const full = await this.#growTo(file.lengthFor(sizes));
    while (sizes.length > 0 && file.lengthFor(sizes) > file.length) sizes.pop();
    const fits = sizes.length > 0 || (deletes && file.lengthFor([]) <= file.length);
    return { fits, drafts: sizes.length, full };
  }

  /**
   * LMDB has run out of room inside the file, as it can where the file has holes or the file system copies on
   * write. It gets no further commit until the disk takes new data.
   */
  distrust(): void {
    this.#distrusted = true;
  }

  /** LMDB calls a write that the disk took only in part an I/O error. */
  async explain(error: unknown): Promise<unknown> {
    const isVague = (error as NodeJS.ErrnoException).code === "EIO";
    return (isVague && (await this.#probe().catch(() => undefined))) || error;
  }

  #probe(): Promise<Error | undefined> {
    return this.#growTo(this.#file.length + PROBE_BYTES);
  }

  async #growTo(length: number): Promise<Error | undefined> {
    try {
      await this.#file.growTo(length);
      return undefined;
    } catch (error) {
      if (isDiskFull(error)) return error as Error;
      throw error;
    }
  }
}
