import type { Report } from "@gopipes/core";
import type { Input } from "../inputs/inputs.js";
import type { OpenOutput, Outputs } from "../outputs/outputs.js";
import type { Aggregate } from "./aggregate.js";
import { MAX_KEYS } from "./dedupe.js";
import { dropsOf } from "./drops.js";
import { type Spool, withoutKept } from "./spool.js";

interface Parts {
  readonly inputs: readonly Input[];
  readonly outputs: Outputs;
  readonly aggregate: Aggregate | undefined;
  readonly spool: Spool | undefined;
  readonly flags: { readonly dedupe?: number; readonly from?: unknown; readonly to?: unknown };
}

/** `report` is on the chain up to the one output, or up to the broadcast. */
export function summarize(report: Report, { inputs, outputs, aggregate, spool, flags }: Parts): string[] {
  const hasBranches = outputs.branches.length > 0;
  const fate = hasBranches ? "passed on" : "written";
  const datagrams = inputs.reduce((sum, input) => sum + input.packets.stats().received, 0);
  const balance = spool
    ? balanceOf(spool.intake(report), "spooled", datagrams, aggregate?.merged())
    : balanceOf(report, fate, datagrams, aggregate?.merged());
  return [
    `${balance}; ${kernelDrops(inputs)}`,
    flags.from === undefined ? [] : inputs.map(inputLine),
    aggregate?.summarize() ?? [],
    spool?.summarize(report, fate) ?? [],
    hasBranches || flags.to !== undefined ? outputs.all.map((output) => outputLine(output, spool)) : [],
    flags.dedupe === undefined ? [] : evictions(report),
    [...inputs, ...outputs.all].flatMap((part) => part.notes?.() ?? []),
  ].flat();
}

/**
 * Counts events, of which a datagram can hold several. One that was never decoded counts as one event. `merged` is the
 * metrics that share an event with another.
 */
export function balanceOf(
  { stages }: Report,
  fate = "written",
  datagrams = stages[0]?.received ?? 0,
  merged?: number,
): string {
  const written = stages.at(-1)?.processed ?? 0;
  const drops = dropsOf(stages);
  const events = written + (merged ?? 0) + drops.count;
  const received = `received ${events}${events === datagrams ? "" : ` (datagrams ${datagrams})`}`;
  return `${received} = ${fate} ${written} + ${merged === undefined ? "" : `merged ${merged} + `}${drops.text}`;
}

/** The count is not known on every system. */
function kernelDrops(inputs: readonly Input[]): string {
  const count = inputs.reduce(
    (sum, { kernel }) => sum + (kernel ? (kernel.stats().kernelDropped ?? NaN) : 0),
    0,
  );
  return `dropped by the kernel ${Number.isNaN(count) ? "unknown" : count}`;
}

function inputLine(input: Input): string {
  const stats = input.packets.stats();
  const counts = `${input.kernel ? "datagrams" : "frames"} ${stats.received}, ${dropsOf([stats]).text}`;
  return `from ${input.origin}: ${counts}${input.kernel ? `; ${kernelDrops([input])}` : ""}`;
}

function outputLine({ title, stages, mayDrop }: OpenOutput, spool: Spool | undefined): string {
  const own = stages();
  const drops = dropsOf(spool && !mayDrop ? own.map(withoutKept) : own);
  return `to ${title}: written ${own.at(-1)?.processed ?? 0}, ${drops.text}`;
}

function evictions({ stages }: Report): string[] {
  const { evicted = 0 } = { ...stages.find(({ name }) => name === "dedupe") } as {
    readonly evicted?: number;
  };
  return evicted === 0
    ? []
    : [`dedupe holds ${MAX_KEYS} events, and forgot ${evicted} early: repeats of those could pass`];
}
