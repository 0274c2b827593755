import type { ReceiveChannel } from "@gopipes/channel";
import type { Pipeline, Stats } from "@gopipes/core";
import { checkFunction, checkInteger, checkText, type OwnOptionNames, refuse } from "@gopipes/core/author";
import { AppendSink } from "../append/append-sink.js";
import type { FileRecord, SelfWriting } from "../append/group.js";
import { APPEND_OPTIONS, type FileAppendOptions, type Settings, settingsOf } from "../append/options.js";
import type { Bounds } from "./catalog.js";
import { KeyedFiles, type Readers } from "./keyed-files.js";
import { Template } from "./template.js";

export interface KeyedFileOptions<T> extends FileAppendOptions<T> {
  /** Gives an item's line. */
  readonly record: (item: T) => FileRecord | SelfWriting;
  /** Gives what a placeholder stands for, which the pipe escapes. By default, the item's own property of that name. */
  readonly field?: ((item: T, name: string) => unknown) | undefined;
  /** Gives the time for `{date}`, in milliseconds since 1970. By default, the time at which the item comes. */
  readonly time?: ((item: T) => number | undefined) | undefined;
  /** The most keys with files of their own, those of earlier runs included. By default 10,000. */
  readonly maxKeys?: number | undefined;
  /** The most files that are open at once. By default 256. */
  readonly maxOpen?: number | undefined;
  /** Files and folders that are never written, rotated or deleted, though the template could name them. */
  readonly exclude?: readonly string[] | undefined;
}

export interface KeyedFileStats extends Stats {
  /** How many keys count towards `maxKeys`. */
  readonly keys: number;
  /** Items that were sent to the overflow file. They are not dropped. */
  readonly overflowed: number;
}

const KIND = "KeyedFilePipe";

/**
 * Appends each item, as a line, to the file that its fields name. A field may be any text from anyone.
 *
 * @example
 * KeyedFilePipe.newWithPipeline(events, "logs/{host}/{date}.log", { record: (event) => event.message });
 */
export class KeyedFilePipe<T> extends AppendSink<T> {
  protected static readonly pipeName = "KeyedFilePipe";
  protected static readonly pipeOptions: OwnOptionNames<KeyedFileOptions<never>> = {
    ...APPEND_OPTIONS,
    record: true,
    field: true,
    time: true,
    maxKeys: true,
    maxOpen: true,
    exclude: true,
  };

  static new<T>(template: string, options: KeyedFileOptions<T>): KeyedFilePipe<T> {
    return new KeyedFilePipe(template, options).open();
  }

  static newWithChannel<T>(
    channel: ReceiveChannel<T>,
    template: string,
    options: KeyedFileOptions<T>,
  ): KeyedFilePipe<T> {
    return new KeyedFilePipe(template, options).borrow(channel);
  }

  static newWithPipeline<T>(
    prev: Pipeline<T>,
    template: string,
    options: KeyedFileOptions<T>,
  ): KeyedFilePipe<T> {
    return new KeyedFilePipe(template, options).follow(prev);
  }

  /** The names of a template's placeholders, without `date`. It throws for a template that the factories refuse. */
  static fieldsOf(template: string): string[] {
    return [...new Template("The template", template).fields];
  }

  readonly #template: Template;
  readonly #readers: Readers<T>;
  readonly #bounds: Bounds;
  readonly #settings: Settings;
  #files: KeyedFiles<T> | undefined;

  private constructor(template: string, options: KeyedFileOptions<T>) {
    super(options);
    this.#template = new Template(`${KIND} template`, template);
    const record = checkFunction(`${KIND} record`, options?.record);
    const { field = ownProperty, time, maxKeys = 10_000, maxOpen = 256, exclude = [] } = options;
    this.#readers = {
      record,
      field: checkFunction(`${KIND} field`, field),
      time: time === undefined ? time : checkFunction(`${KIND} time`, time),
    };
    if (!Array.isArray(exclude)) refuse(`${KIND} exclude`, "an array of paths", exclude);
    this.#bounds = {
      maxKeys: checkInteger(`${KIND} maxKeys`, maxKeys, { min: 1 }),
      maxOpen: checkInteger(`${KIND} maxOpen`, maxOpen, { min: 1 }),
      exclude: exclude.map((path: string) => checkText(`A path in ${KIND} exclude`, path)),
    };
    this.#settings = settingsOf(KIND, options);
  }

  override stats(): KeyedFileStats {
    return { ...super.stats(), keys: this.#files?.keys ?? 0, overflowed: this.#files?.overflowed ?? 0 };
  }

  protected override onStart(): void {
    this.writeTo(
      this.#settings,
      (surroundings) =>
        (this.#files = new KeyedFiles(this.#template, this.#readers, this.#bounds, surroundings)),
    );
  }
}

function ownProperty(item: unknown, name: string): unknown {
  const isOwn = typeof item === "object" && item !== null && Object.hasOwn(item, name);
  return isOwn ? (item as Record<string, unknown>)[name] : undefined;
}
