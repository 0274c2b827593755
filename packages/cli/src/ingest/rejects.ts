import { formatEvent, isScanned, type Rejected, requireEvent } from "@gopipes/codecs";
import { ConverterPipe } from "@gopipes/converter";
import { type Pipeline, sendAndConfirm } from "@gopipes/core";
import { FileAppendPipe } from "@gopipes/file";
import { type Backing, fileOptions, type OutputFile, type OutputFlags, sayOutage } from "../output.js";
import { stage } from "../stage.js";
import type { Event } from "./decode.js";

type Decoded = Event | Rejected;

export interface RejectKeeper {
  readonly path: string;
  /** For an `onDrop`: writes `rejection` as a line. */
  keep(rejection: unknown, durably: boolean): Promise<void>;
}

export interface Rejects extends RejectKeeper, OutputFile {}

export const CHECK = "check";

export function openRejects(path: string, flags: OutputFlags, backing: Backing): Rejects {
  // A line that nobody awaits is left out while the disk is full, or the events behind it would be lost too.
  let hasRoom = new AbortController();
  const onOutage = (error: Error | undefined): void => {
    if (error) hasRoom.abort();
    else hasRoom = new AbortController();
    const skipped =
      error && !backing.comesAgain ? "; until then, lines that are not in the format are only counted" : "";
    sayOutage("rejects", skipped)(error);
  };
  const pipe = FileAppendPipe.new<string>(path, { ...fileOptions("rejects", flags, backing), onOutage });
  return {
    path,
    holds: "rejects",
    pipe,
    keep(rejection, durably) {
      const line = formatEvent(rejection);
      if (durably) return sendAndConfirm(pipe.inChan, line);
      // With no source to deliver it again, a failure here would only cost the other events their drain.
      return pipe.inChan.send(line, { signal: hasRoom.signal }).catch(() => {});
    },
  };
}

/** Drops each rejection as an `error`. With `durably`, its sender hears of that once it is synced to `rejects`. */
export function checkFormat(
  decoded: Pipeline<Decoded>,
  rejects: RejectKeeper | undefined,
  durably: boolean,
): ConverterPipe<Decoded, Event> {
  const kept = rejects ? `rejects go to "${rejects.path}"` : "--rejects FILE would keep such lines";
  const error = (item: Decoded): string =>
    `${item.source} sent what is not ${(item as Rejected).format} (${(item as Rejected).rejected}); ${kept}`;
  const options = stage<Decoded>(CHECK, { error }, (item, reason) =>
    reason === "error" ? rejects?.keep(item, durably) : undefined,
  );
  return ConverterPipe.newWithPipeline(
    decoded,
    (item) => (isScanned(item) ? item : requireEvent(item)),
    options,
  );
}
