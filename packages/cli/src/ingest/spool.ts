import type { Command } from "commander";
import type { Pipeline, Report, Stats } from "@gopipes/core";
import type { SpoolPipe } from "@gopipes/spool";
import { stage } from "../stage.js";
import * as values from "../values.js";

export interface SpoolFlags {
  readonly spool?: string;
  readonly spoolSize?: number;
}

export interface Spool {
  readonly pipe: SpoolPipe<unknown>;
  readonly greeting: string;
  /** The part of a report that ends with the spool. */
  intake(report: Report): Report;
  /** What became of the events in the spool. */
  summarize(report: Report): string;
}

const NAME = "spool";

export function addSpoolFlags(command: Command): Command {
  return command
    .option("--spool <dir>", "keep events in this folder until they are written", values.folder)
    .option("--spool-size <size>", "how much the spool may hold (default: 1GiB)", values.size)
    .hook("preAction", () => {
      const { spool, spoolSize } = command.opts<SpoolFlags>();
      if (spoolSize !== undefined && spool === undefined)
        command.error("error: --spool-size needs --spool DIR");
    });
}

/** Loads lmdb if `--spool` asks for it. That comes before any socket is opened. */
export async function loadSpool({
  spool: dir,
  spoolSize: maxBytes,
}: SpoolFlags): Promise<((events: Pipeline<unknown>) => Spool) | undefined> {
  if (dir === undefined) return undefined;
  const { SpoolPipe } = await import("@gopipes/spool");
  return (events) => {
    const pipe = SpoolPipe.newWithPipeline(events, dir, { ...stage(NAME), maxBytes });
    const { recovered } = pipe.stats();
    const place = pipe.report().stages.length;
    return {
      pipe,
      greeting: `spooling in "${dir}"${recovered > 0 ? `, which holds ${recovered} from an earlier run` : ""}`,
      intake: (report) => ({ ...report, stages: report.stages.slice(0, place) }),
      summarize({ stages }) {
        const written = stages.at(-1)?.processed ?? 0;
        const dropped = stages.slice(place).reduce((sum, stats) => sum + droppedForGood(stats), 0);
        return `from the spool: written ${written}, dropped ${dropped}; left for the next run ${pipe.stats().stored}`;
      },
    };
  };
}

/** The other drops are nakked, so the spool keeps their events. */
function droppedForGood({ dropped, droppedBy: { aborted = 0, overflow = 0, expired = 0 } }: Stats): number {
  return dropped - aborted - overflow - expired;
}
