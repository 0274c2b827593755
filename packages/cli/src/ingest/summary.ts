import type { Report } from "@gopipes/core";
import { MAX_KEYS } from "./dedupe.js";

interface Extras {
  /** Not known on every system. */
  readonly kernelDropped: number | undefined;
  readonly evicted: number | undefined;
}

/** What was received is what was written and dropped. A datagram that was never decoded counts as one event. */
export function summarize({ stages }: Report, { kernelDropped, evicted = 0 }: Extras): string[] {
  const datagrams = stages[0]?.received ?? 0;
  const written = stages.at(-1)?.processed ?? 0;
  const further = stages.slice(1, -1).reduce((sum, { sent, processed }) => sum + sent - processed, 0);
  const dropped = stages.reduce((sum, stats) => sum + stats.dropped, 0);

  const byReason = new Map<string, number>();
  for (const [reason, count] of stages.flatMap(({ droppedBy }) => Object.entries(droppedBy)))
    byReason.set(reason, (byReason.get(reason) ?? 0) + count);
  const reasons = [...byReason].map(([reason, count]) => `${reason} ${count}`).join(", ");

  const counts = [
    `received ${datagrams + further}${further === 0 ? "" : ` (datagrams ${datagrams})`}`,
    ` = written ${written} + dropped ${dropped}${reasons && ` (${reasons})`}`,
    `; dropped by the kernel ${kernelDropped ?? "unknown"}`,
  ].join("");
  if (evicted === 0) return [counts];
  return [
    counts,
    `dedupe holds ${MAX_KEYS} events, and forgot ${evicted} early: repeats of those could pass`,
  ];
}
