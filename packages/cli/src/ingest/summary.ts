import type { Report } from "@gopipes/core";
import { MAX_KEYS } from "./dedupe.js";
import { dropsOf } from "./drops.js";
import type { Spool } from "./spool.js";

interface Extras {
  /** Not known on every system. */
  readonly kernelDropped: number | undefined;
  readonly deduped: boolean;
  readonly spool: Spool | undefined;
}

export function summarize(report: Report, { kernelDropped, deduped, spool }: Extras): string[] {
  const balance = spool ? balanceOf(spool.intake(report), "spooled") : balanceOf(report);
  const counts = `${balance}; dropped by the kernel ${kernelDropped ?? "unknown"}`;
  const lines = spool ? [counts, spool.summarize(report)] : [counts];
  const dedupe = deduped ? report.stages.find(({ name }) => name === "dedupe") : undefined;
  const { evicted = 0 } = { ...dedupe } as { readonly evicted?: number };
  if (evicted === 0) return lines;
  return [
    ...lines,
    `dedupe holds ${MAX_KEYS} events, and forgot ${evicted} early: repeats of those could pass`,
  ];
}

/** Counts events, of which a datagram can hold several. One that was never decoded counts as one event. */
export function balanceOf({ stages }: Report, fate = "written"): string {
  const datagrams = stages[0]?.received ?? 0;
  const written = stages.at(-1)?.processed ?? 0;
  const drops = dropsOf(stages);
  const events = written + drops.count;
  const received = `received ${events}${events === datagrams ? "" : ` (datagrams ${datagrams})`}`;
  return `${received} = ${fate} ${written} + ${drops.text}`;
}
