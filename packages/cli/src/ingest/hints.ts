// What `ingest` says at its start about flags that may not do what was meant.
import { formatWarnings } from "../format-flags.js";
import type { IngestFlags } from "./chain.js";
import { canReject } from "./decode.js";
import type { Plan } from "./plan.js";

export function hintsOn(flags: IngestFlags, { outputs, warnings }: Plan): string[] {
  const { formats, rejects, reliable, spool } = flags;
  const onlyFiles = outputs.every(({ name }) => name === "write" || name === "files");
  const isUnsafe = (reliable || spool !== undefined) && outputs.every(({ mayDrop }) => mayDrop);
  return [
    warnings,
    outputs.flatMap((output) => output.warnings ?? []),
    rejects !== undefined && onlyFiles && !formats.some(canReject)
      ? `--format ${formats[0]} rejects nothing, so --rejects stays empty`
      : [],
    isUnsafe
      ? `warning: every output has overflow=drop, so ${reliable ? "--reliable" : "--spool"} does not protect any event from loss`
      : [],
    formatWarnings(flags, formats),
  ].flat();
}

/** What to add to the line of a failure, if the source delivers again. */
export function pastFailure(stage: string | undefined): string {
  if (stage === undefined) return "";
  return (
    `; the stage "${stage}" failed, and the events that it held will come again. If one always fails it, ` +
    'have that stage drop the event: give it onError: "drop", and an onDrop that keeps the event elsewhere'
  );
}
