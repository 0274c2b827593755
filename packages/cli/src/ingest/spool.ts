import { basename, dirname, resolve } from "node:path";
import type { Command } from "commander";
import type { DropReason, Pipeline, Report, Stats } from "@gopipes/core";
import type { SpoolOptions, SpoolPipe, SpoolStats } from "@gopipes/spool";
import { sayOutage } from "../output.js";
import { stage } from "../stage.js";
import * as values from "../values.js";
import { dropsOf } from "./drops.js";

export interface SpoolFlags {
  readonly spool?: string;
  readonly spoolSize?: number;
}

export interface Spool {
  readonly pipe: SpoolPipe<unknown>;
  readonly greeting: string;
  /** The part of a report that ends with the spool. */
  intake(report: Report): Report;
  /** What became of the events in the spool. `fate` is the word for what the last stage does. */
  summarize(report: Report, fate: string): string;
  /** Set if events that had been acked were damaged. */
  loss(): Error | undefined;
}

const NAME = "spool";
/** These drops give a nak, so the spool keeps their events. */
const KEPT: readonly DropReason[] = ["aborted", "overflow", "expired"];
const OWN_FILE = /^(spool\.json|items\.count)$|\.mdb(-lock)?$/;

export function addSpoolFlags(command: Command): Command {
  return command
    .option("--spool <dir>", "keep events in this folder until they are written", values.folder)
    .option("--spool-size <size>", "how much the spool may hold (default: 1GiB)", values.size)
    .hook("preAction", () => {
      const { spool, spoolSize } = command.opts<SpoolFlags>();
      if (spoolSize !== undefined && spool === undefined)
        command.error("error: --spool-size needs --spool DIR");
      if (spool === undefined) return;
      for (const flag of ["out", "rejects", "report"]) {
        const path = resolve((command.getOptionValue(flag) as string | undefined) ?? "");
        if (dirname(path) === resolve(spool) && OWN_FILE.test(basename(path)))
          command.error(`error: --${flag} names one of the spool's own files`);
      }
    });
}

/** A stage's counts with only those drops that took an event out of the spool. */
export function withoutKept(stats: Stats): Stats {
  const reasons = (Object.keys(stats.droppedBy) as DropReason[]).filter((reason) => !KEPT.includes(reason));
  const counts = reasons.map(
    (why) => [why, (stats.droppedBy[why] ?? 0) - (stats.undoneBy?.[why] ?? 0)] as const,
  );
  return { ...stats, undoneBy: {}, droppedBy: Object.fromEntries(counts.filter(([, count]) => count > 0)) };
}

/** The spool's own counts, without the events that it found damaged: those were spooled, perhaps in another run. */
function withoutDamaged(stats: SpoolStats): Stats {
  const error = Math.max((stats.droppedBy.error ?? 0) - stats.damaged, 0);
  return { ...stats, droppedBy: { ...stats.droppedBy, error } };
}

/** Loads lmdb if `--spool` asks for it. That comes before any socket is opened. */
export async function loadSpool(
  { spool: dir, spoolSize: maxBytes }: SpoolFlags,
  withId: SpoolOptions<unknown>["withId"],
): Promise<((events: Pipeline<unknown>) => Spool) | undefined> {
  if (dir === undefined) return undefined;
  const { SpoolPipe } = await import("@gopipes/spool");
  return (events) => {
    const causes = { "too-large": "an event is larger than --spool-size" };
    const options = { ...stage(NAME, causes), maxBytes, withId, onOutage: sayOutage(NAME) };
    const pipe = SpoolPipe.newWithPipeline(events, dir, options);
    const { recovered } = pipe.stats();
    const place = pipe.report().stages.length;
    return {
      pipe,
      greeting: `spooling in "${dir}"${recovered > 0 ? `, which holds ${recovered} from an earlier run` : ""}`,
      intake: (report) => ({
        ...report,
        stages: [...report.stages.slice(0, place - 1), withoutDamaged(pipe.stats())],
      }),
      summarize({ stages }, fate) {
        const written = stages.at(-1)?.processed ?? 0;
        const drops = dropsOf(stages.slice(place).map(withoutKept));
        const { stored, damaged } = pipe.stats();
        const left = `left for the next run ${stored}${damaged > 0 ? `; lost to damage ${damaged}` : ""}`;
        return `from the spool: ${fate} ${written}, ${drops.text}; ${left}`;
      },
      loss() {
        const { damaged } = pipe.stats();
        const cause = `the spool "${dir}" is damaged: ${damaged} of its events had a wrong checksum, and are lost`;
        return damaged > 0 ? new Error(`${cause}; have its disk checked`) : undefined;
      },
    };
  };
}
