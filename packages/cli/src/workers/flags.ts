import { type Command, InvalidArgumentError } from "commander";
import * as values from "../values.js";

export interface WorkerFlags {
  readonly workers: number;
}

/** The flags that say where in the chain the workers are. */
export interface Placing {
  readonly spool?: string;
  readonly aggregate?: number;
  readonly pipeline?: string;
}

/** Otherwise they come after the spool or the aggregates, of which there is one for all, and are dealt events. */
export function workersDecode({ spool, aggregate }: Placing): boolean {
  return spool === undefined && aggregate === undefined;
}

export function usesWorkers(flags: WorkerFlags & Placing): boolean {
  return flags.workers > 1 && (workersDecode(flags) || flags.pipeline !== undefined);
}

/** Each costs tens of megabytes, so a slip of the finger must not start thousands. */
const MOST = 128;

function count(text: string): number {
  const workers = values.positiveInteger(text);
  if (workers > MOST)
    throw new InvalidArgumentError(`Expected at most ${MOST}; one for each core is enough.`);
  return workers;
}

export function addWorkerFlags(command: Command): Command {
  return command
    .option("--workers <n>", "decode, run --pipeline and format on this many threads", count, 1)
    .hook("preAction", () => {
      const { workers, spool, aggregate, pipeline } = command.opts<WorkerFlags & Placing>();
      if (workers > 1 && spool !== undefined && aggregate === undefined && pipeline === undefined)
        command.error(
          "error: with --spool, workers come after the spool, and with no --pipeline they would only slow it; " +
            "leave out --workers, or start several services with --reuse-port and a spool each",
        );
    });
}
