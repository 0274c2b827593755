import { basename, dirname, join } from "node:path";
import type { Item } from "@gopipes/core";
import { causeOf, warn } from "@gopipes/core/author";
import { entriesOf } from "../entries.js";
import { Archive, type RotatedFile } from "../rotate/archive.js";
import { readRotatedName, Stamps } from "../rotate/names.js";
import { behindLink, endOfPeriod, Rotation, type RotationRule } from "../rotate/rotation.js";
import { Destination } from "./destination.js";
import { type Files, LINGER, LONGEST_WAIT, type Surroundings, WATCH_INTERVAL, type Write } from "./files.js";
import { type Appendable, Group } from "./group.js";
import { Output } from "./output.js";
import { removeTornLine } from "./torn-line.js";

/** The file of a `FileAppendPipe`. */
export class SingleFile implements Files<Appendable> {
  readonly waiting = new Group("FileAppendPipe");
  readonly linger = LINGER;
  readonly #surroundings: Surroundings;
  readonly #destination: Destination;
  #archive: Archive | undefined;
  #warned = false;

  constructor(target: string | number, surroundings: Surroundings) {
    const { isTorn, rotation, clock } = (this.#surroundings = surroundings);
    if (typeof target === "number") {
      this.#destination = new Destination(Output.borrow(target), clock);
      return;
    }
    if (isTorn) removeTornLine(target, isTorn);
    const open = (): Output => Output.open(target);
    const output = open();
    try {
      this.#destination = new Destination(
        output,
        clock,
        open,
        rotation && this.#rotate(target, rotation, output),
      );
    } catch (error) {
      output.close();
      throw error;
    }
  }

  get areRegular(): boolean {
    return this.#destination.isFile;
  }

  add(item: Item<Appendable, never>): void {
    this.waiting.add(item, item.value);
  }

  write(): Write[] {
    const write = this.#destination.write(this.waiting);
    return write ? [write] : [];
  }

  finish(write: Write, durably: boolean): void {
    this.#destination.finish(write, durably);
  }

  reopen(): void {
    this.#destination.reopen();
  }

  maintain(): number {
    const { waitsForRoom, rotation, clock } = this.#surroundings;
    const watches = waitsForRoom && this.areRegular;
    this.#destination.handOver(this.waiting);
    if (watches && this.waiting.isEmpty) this.#destination.replaceIfDeleted(this.waiting, false);
    if (!rotation || rotation.every === Infinity) return watches ? WATCH_INTERVAL : Infinity;
    const now = clock.wallTime();
    this.#rotateIfDue(now);
    return Math.min(endOfPeriod(now, rotation.every) - now, watches ? WATCH_INTERVAL : LONGEST_WAIT);
  }

  async close(): Promise<void> {
    this.waiting.clear();
    try {
      this.#destination.close();
    } finally {
      await this.#archive?.close();
    }
  }

  #rotate(path: string, rule: RotationRule, output: Output): Rotation {
    const { archive, clock, context } = this.#surroundings;
    const stamps = new Stamps();
    const rotation = new Rotation(path, { ...rule, stamps, onRotated: () => this.#archive?.tidy() });
    rotation.adopt(output, clock.wallTime());
    rotation.attempt(() => {
      for (const file of rotatedFrom(path)) if (file) stamps.note(file.time);
    });
    this.#archive = archive && new Archive(archive, { list: () => rotatedFrom(path) }, clock, context.signal);
    this.#archive?.tidy();
    return rotation;
  }

  /** No record is at stake, so a failure is left for the next write to meet. */
  #rotateIfDue(wallTime: number): void {
    try {
      this.#destination.rotateIfDue(this.waiting, wallTime);
      this.#warned = false;
    } catch (error) {
      if (!this.#warned) warn(causeOf(error), "GOPIPES_FILE");
      this.#warned = true;
    }
  }
}

function* rotatedFrom(path: string): Generator<RotatedFile | undefined> {
  const file = behindLink(path);
  const [folder, name] = [dirname(file), basename(file)];
  for (const entry of entriesOf(folder)) {
    const rotated = entry.isFile() ? readRotatedName(entry.name) : undefined;
    yield rotated?.live === name ? { ...rotated, live: join(folder, name), key: "", day: 0 } : undefined;
  }
}
