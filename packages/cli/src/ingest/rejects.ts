import { formatEvent, type IngestEvent, isRejected, type Rejected } from "@gopipes/codecs";
import { ConverterPipe } from "@gopipes/converter";
import type { Pipeline } from "@gopipes/core";
import { FileAppendPipe } from "@gopipes/file";
import type { OutputFile } from "../output.js";
import { stage } from "../stage.js";

type Decoded = IngestEvent | Rejected;

export const CHECK = "check";

/** One for all, as a stack trace costs more than a parse. The cause is in the item. */
const NOT_IN_FORMAT = new Error("it is not in the format that was asked for");

export function openRejects(path: string, rotate: number | undefined): OutputFile {
  return { path, holds: "rejects", pipe: FileAppendPipe.new<string>(path, { ...stage("rejects"), rotate }) };
}

/** Drops each rejection as an `error`, once `rejects` has taken it. */
export function checkFormat(
  decoded: Pipeline<Decoded>,
  rejects: OutputFile | undefined,
): ConverterPipe<Decoded, IngestEvent> {
  const input = rejects?.pipe.inChan;
  const check = (item: Decoded): IngestEvent | Promise<never> => {
    if (!isRejected(item)) return item;
    if (!input) throw NOT_IN_FORMAT;
    return input.send(formatEvent(item)).then(() => Promise.reject(NOT_IN_FORMAT));
  };
  const kept = rejects ? `rejects go to "${rejects.path}"` : "--rejects FILE would keep such lines";
  const error = (item: Decoded): string =>
    `${item.source} sent what is not ${item.format} (${(item as Rejected).rejected}); ${kept}`;
  return ConverterPipe.newWithPipeline(decoded, check, stage(CHECK, { error }));
}
