import { Destination } from "../append/destination.js";
import type { Surroundings } from "../append/files.js";
import type { Output } from "../append/output.js";
import { removeTornLine } from "../append/torn-line.js";
import { DAY, endOfPeriod, Rotation, type RotationSetting } from "../rotate/rotation.js";
import type { Tree } from "./tree.js";

/** The file of a date that is over waits this long for lines that were still on their way. */
const STRAGGLERS = 10_000;

/** The file that one key's lines go to, on one date. It may be open or not, and need not exist yet. */
export class LiveFile {
  readonly path: string;
  readonly #tree: Tree;
  readonly #surroundings: Surroundings;
  readonly #rotation: Rotation | undefined;
  readonly #endOfDate: number;
  #destination: Destination | undefined;
  /** `undefined` until the file is first opened. It outlasts the descriptor, so that no folder is synced twice. */
  #unsyncedFolders: Set<string> | undefined;

  constructor(
    path: string,
    endOfDate: number,
    tree: Tree,
    surroundings: Surroundings,
    rotation: RotationSetting | undefined,
  ) {
    this.path = path;
    this.#endOfDate = endOfDate;
    this.#tree = tree;
    this.#surroundings = surroundings;
    this.#rotation = rotation && new Rotation(path, rotation, endOfDate);
  }

  /**
   * When its period or its date is over, by the wall clock. A late line keeps it until the end of the day on which
   * that came. Otherwise each such line could become a rotated file, and `keep` would delete a whole day for it.
   */
  get endsAt(): number {
    const { dueAt = Infinity, lastWrite = -Infinity } = this.#rotation ?? {};
    const midnight = Math.max(this.#endOfDate, endOfPeriod(lastWrite - STRAGGLERS, DAY));
    return Math.min(dueAt, midnight + STRAGGLERS);
  }

  get isDeleted(): boolean {
    return this.#destination?.isDeleted ?? false;
  }

  /** For a file that an earlier run left: takes the time of its last write from the disk. */
  recall(): void {
    const stats = this.#tree.find(this.path);
    if (stats && this.#rotation)
      this.#rotation.lastWrite = Math.min(Number(stats.mtimeMs), this.#surroundings.clock.wallTime());
  }

  open(): Destination {
    if (this.#destination) return this.#destination;
    const { clock } = this.#surroundings;
    const output = this.#openOutput();
    try {
      if (this.#rotation?.lastWrite === undefined) this.#rotation?.adopt(output, clock.wallTime());
    } catch (error) {
      output.close();
      throw error;
    }
    return (this.#destination = new Destination(output, clock, () => this.#openOutput(), this.#rotation));
  }

  close(): void {
    const destination = this.#destination;
    this.#destination = undefined;
    destination?.close();
  }

  /** Rotates the closed file, if there is rotation and the file has lines. */
  end(): void {
    if (!this.#rotation || !this.#tree.find(this.path)?.size) return;
    try {
      this.open().moveAside();
    } finally {
      this.close();
    }
  }

  #openOutput(): Output {
    const { isTorn } = this.#surroundings;
    const hasLines = Boolean(this.#tree.inspect(this.path, { makeFolders: true })?.size);
    if (isTorn && hasLines && !this.#unsyncedFolders) removeTornLine(this.path, isTorn);
    if (!hasLines || !this.#unsyncedFolders) this.#unsyncedFolders = new Set(this.#tree.foldersOf(this.path));
    return this.#tree.open(this.path, this.#unsyncedFolders);
  }
}
