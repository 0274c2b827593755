import type { SendChannel } from "@gopipes/channel";
import { conduitOf } from "@gopipes/channel/internal";
import { formatEvent, type IngestEvent, isRejected, type Rejected } from "@gopipes/codecs";
import { type Item, Pipe, type Pipeline, type PipeOptions } from "@gopipes/core";
import { FileAppendPipe } from "@gopipes/file";
import type { OutputFile } from "../output.js";
import { stage } from "../stage.js";

type Decoded = IngestEvent | Rejected;

export const CHECK = "check";

/** One for all, as a stack trace costs more than a parse. The cause is in the item. */
const NOT_IN_FORMAT = new Error("it is not in the format that was asked for");
/** How many rejections may share a sync. */
const MOST_UNSYNCED = 4096;

export function openRejects(path: string, rotate: number | undefined): OutputFile {
  return { path, holds: "rejects", pipe: FileAppendPipe.new<string>(path, { ...stage("rejects"), rotate }) };
}

/** Writes `line` to the rejects, and calls `done` once it is synced or cannot be. */
export function keepSynced(rejects: SendChannel<string>, line: string, done: (kept: boolean) => void): void {
  const conduit = conduitOf<string>("The rejects", rejects);
  if (conduit.closed) done(false);
  else conduit.put(line, (outcome) => done(outcome === "ack"));
}

/** Drops each rejection as an `error`, once `rejects` has taken it. */
export function checkFormat(
  decoded: Pipeline<Decoded>,
  rejects: OutputFile | undefined,
): Pipe<Decoded, IngestEvent> {
  const kept = rejects ? `rejects go to "${rejects.path}"` : "--rejects FILE would keep such lines";
  const error = (item: Decoded): string =>
    `${item.source} sent what is not ${item.format} (${(item as Rejected).rejected}); ${kept}`;
  return Check.newWithPipeline(decoded, rejects?.pipe.inChan, stage(CHECK, { error }));
}

/** A drop answers the item's source, so one with a receipt is held until its line in the rejects is synced. */
class Check extends Pipe<Decoded, IngestEvent> {
  static newWithPipeline(
    prev: Pipeline<Decoded>,
    rejects: SendChannel<string> | undefined,
    options: PipeOptions<Decoded>,
  ): Check {
    return new Check(rejects, options).follow(prev);
  }

  readonly #rejects: SendChannel<string> | undefined;
  #room = 1;

  private constructor(rejects: SendChannel<string> | undefined, options: PipeOptions<Decoded>) {
    super(options);
    this.#rejects = rejects;
  }

  protected override hasRoom(): boolean {
    return this.held < this.#room;
  }

  protected onItem(item: Item<Decoded, IngestEvent>): void {
    const { value } = item;
    if (!isRejected(value)) return item.emit(value);
    if (!this.#rejects) return item.drop("error", NOT_IN_FORMAT);

    const line = formatEvent(value);
    const drop = (kept: boolean): void => (kept ? item.drop("error", NOT_IN_FORMAT) : item.drop("aborted"));
    this.#room = item.hasReceipt ? MOST_UNSYNCED : 1;
    if (item.hasReceipt) keepSynced(this.#rejects, line, drop);
    else
      this.#rejects.send(line).then(
        () => drop(true),
        () => drop(false),
      );
  }
}
