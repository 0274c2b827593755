import { formatEvent, type IngestEvent, isRejected, type Rejected } from "@gopipes/codecs";
import { ConverterPipe } from "@gopipes/converter";
import { type Pipeline, sendAndConfirm } from "@gopipes/core";
import { FileAppendPipe } from "@gopipes/file";
import type { OutputFile } from "../output.js";
import { stage } from "../stage.js";

type Decoded = IngestEvent | Rejected;

export interface Rejects extends OutputFile {
  /** For an `onDrop`: writes `rejection` as a line. */
  keep(rejection: unknown, durably: boolean): Promise<void>;
}

export const CHECK = "check";

/** One for all, as a stack trace costs more than a parse. The cause is in the item. */
const NOT_IN_FORMAT = new Error("it is not in the format that was asked for");

export function openRejects(path: string, rotate: number | undefined): Rejects {
  const pipe = FileAppendPipe.new<string>(path, { ...stage("rejects"), rotate });
  return {
    path,
    holds: "rejects",
    pipe,
    keep(rejection, durably) {
      const line = formatEvent(rejection);
      // With no source to deliver it again, a failure here would only cost the other events their drain.
      return durably ? sendAndConfirm(pipe.inChan, line) : pipe.inChan.send(line).catch(() => {});
    },
  };
}

/** Drops each rejection as an `error`. With `durably`, its sender hears of that once it is synced to `rejects`. */
export function checkFormat(
  decoded: Pipeline<Decoded>,
  rejects: Rejects | undefined,
  durably: boolean,
): ConverterPipe<Decoded, IngestEvent> {
  const kept = rejects ? `rejects go to "${rejects.path}"` : "--rejects FILE would keep such lines";
  const error = (item: Decoded): string =>
    `${item.source} sent what is not ${item.format} (${(item as Rejected).rejected}); ${kept}`;
  const options = stage<Decoded>(CHECK, { error }, (item, reason) =>
    reason === "error" ? rejects?.keep(item, durably) : undefined,
  );
  return ConverterPipe.newWithPipeline(decoded, check, options);
}

function check(item: Decoded): IngestEvent {
  if (isRejected(item)) throw NOT_IN_FORMAT;
  return item;
}
