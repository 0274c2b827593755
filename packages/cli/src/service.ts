// How a command's chain runs: its signals, its failures, the summary, the report and the exit code.
import { type Command, Option } from "commander";
import type { Report, ReportOptions, Stats } from "@gopipes/core";
import { causeOf, type LastPipe, lastPipes, survey } from "@gopipes/core/author";
import type { MonitorOptions } from "@gopipes/monitor";
import { type EarlyHangUp, reopenOnHangUp } from "./hang-up.js";
import { sideBranchDrops } from "./ingest/drops.js";
import { type OutputFile, readerLeft } from "./output.js";
import { openReport } from "./report-file.js";
import { Shutdown } from "./shutdown.js";
import { onStopSignals } from "./signals.js";
import { firstStrayError } from "./stray.js";
import { ExitCode, say } from "./terminal.js";
import * as values from "./values.js";

export interface ServiceFlags {
  readonly metrics?: string;
  readonly metricsHost?: readonly string[];
  readonly report?: string;
  readonly shutdownTimeout: number;
}

/** One of several outputs, behind a broadcast. */
export interface OutputBranch {
  readonly pipe: LastPipe;
  /** If so, a stop waits for it only while it moves, and what it loses is not undelivered. */
  readonly mayDrop: boolean;
  /** Those that are its alone. */
  readonly stages: () => readonly Stats[];
}

export interface Pipes {
  /** The one output, or the broadcast to `branches`. */
  readonly sink: LastPipe;
  readonly branches?: readonly OutputBranch[];
  /** The last of our pipes before a user's, if the sink's chain does not reach back to it. */
  readonly head?: LastPipe | undefined;
  /** Chains that the main one feeds from the side. They are closed after it, and their failure stops it. */
  readonly asides: readonly LastPipe[];
}

/** How something outside the pipes ends the service. */
export interface Interrupt {
  readonly fail: (failure: unknown) => void;
  readonly drain: () => void;
}

export interface Service extends Pipes {
  /** What SIGHUP reopens. */
  readonly files: readonly OutputFile[];
  /** The lines that say that it is running. */
  readonly ready: readonly string[];
  /** What to say after those. */
  readonly hints?: readonly string[];
  /** For the monitor to serve below `/metrics/`. */
  readonly metricsPages?: Readonly<Record<string, () => string>> | undefined;
  onInterrupt?(interrupt: Interrupt): void;
  /** What to add to the line of a failure. */
  advise?(): string;
  /** At the end: a loss that stopped nothing. */
  loss?(): Error | undefined;
  /** Takes the report on the main chain. */
  summarize(report: Report): string[];
}

export function addServiceFlags(command: Command): Command {
  return command
    .option("--metrics <host:port>", "serve a live page, /metrics and /healthz here", values.address)
    .option(
      "--metrics-host <name>",
      "with --metrics: also accept requests for this host name; can be repeated",
      values.hostNames,
    )
    .option("--report <file>", "at the end, write each stage's counts here as JSON", values.path)
    .addOption(
      new Option("--shutdown-timeout <time>", "how long to drain after a signal or a failure")
        .argParser(values.duration)
        .default(10_000, "10s"),
    )
    .hook("preAction", () => {
      const { metrics, metricsHost } = command.opts<ServiceFlags>();
      if (metricsHost && metrics === undefined)
        command.error("error: --metrics-host needs --metrics HOST:PORT");
    });
}

/** Starts the service, runs it to its end, and gives the exit code. */
export async function serve(
  start: () => Promise<Service>,
  flags: ServiceFlags,
  early: EarlyHangUp,
): Promise<number> {
  const stray = firstStrayError();
  const service = await start().catch(async (error: unknown) => {
    // If there has been one, it is the likelier cause.
    throw await Promise.race([stray, error]);
  });
  const { sink, head, branches = [], asides, files, ready, hints = [] } = service;
  const main = [head ?? [], sink].flat();
  const all = [...main, ...asides];
  const writeReport = flags.report === undefined ? undefined : openReport(flags.report, files);

  const shutdown = new Shutdown(service, flags.shutdownTimeout);
  const stop = (): void => {
    say("stopping; a second signal aborts");
    shutdown.drain();
  };
  onStopSignals(stop, () => shutdown.abort());
  // The source has ended, and a stage waits for what can no longer come. Node would exit with 13.
  process.once("beforeExit", () => shutdown.drain());
  const failures = new Set<unknown>();
  const watched = [...main, ...branches.map(({ pipe }) => pipe), ...asides];
  const metrics = await watch(watched, flags, {
    hasFailed: () => failures.size > 0,
    metricsPages: service.metricsPages,
  });
  for (const line of [ready, metrics, hints].flat()) say(line);
  reopenOnHangUp(files, early);

  // Beside other outputs, one whose reader has left costs them their events.
  const isHarmless = (failure: unknown): boolean => branches.length === 0 && readerLeft(failure, files);
  const fail = (failure: unknown): void => {
    if (failure === undefined || failures.has(failure)) return;
    failures.add(failure);
    if (!isHarmless(failure)) say(`error: ${causeOf(failure)}${service.advise?.() ?? ""}`);
    shutdown.drain();
  };
  onFailure(all, fail);
  void stray.then(fail);
  service.onInterrupt?.({ fail, drain: () => shutdown.drain() });
  for (const failure of await shutdown.wait()) fail(failure);
  if ([...failures].every(isHarmless)) fail(service.loss?.());

  const report = withoutAllowedLoss(reportOn(all, "graph"), branches);
  const quiet = failures.size > 0 && [...failures].every(isHarmless);
  if (!quiet) {
    if (failures.size === 0 && report.undelivered > 0) say(`error: ${shutdown.explain(report.undelivered)}`);
    const chain = reportOn(main, "chain");
    const counted = [...chain.stages, ...branches.flatMap(({ stages }) => stages())];
    for (const line of [service.summarize(chain), sideBranchDrops(counted, reportOn(main, "graph"))].flat())
      say(line);
  }
  writeReport?.(report);
  return quiet || (failures.size === 0 && report.undelivered === 0) ? ExitCode.ok : ExitCode.failure;
}

/** What an output that may drop still held at the end is dropped, as the user has allowed. */
function withoutAllowedLoss(report: Report, branches: readonly OutputBranch[]): Report {
  const stages = branches.flatMap((branch) => (branch.mayDrop ? branch.stages() : []));
  const lost = stages.reduce((sum, { droppedBy }) => sum + (droppedBy.aborted ?? 0), 0);
  return { ...report, undelivered: report.undelivered - lost };
}

/** Starts the monitor, which lasts as long as the process, and gives what to say of it. */
async function watch(
  ends: readonly LastPipe[],
  { metrics, metricsHost }: ServiceFlags,
  options: Pick<MonitorOptions, "hasFailed" | "metricsPages">,
): Promise<string[]> {
  if (metrics === undefined) return [];
  const { monitor } = await import("@gopipes/monitor");
  const { url } = await monitor(ends, {
    listen: metrics,
    allowedHosts: metricsHost,
    scope: "graph",
    ...options,
  });
  return [`metrics on ${url}`];
}

/** A failure reaches the sink behind the items, and so never, while the output is away. But it stops the source at once. */
export function onFailure(ends: readonly LastPipe[], fail: (failure: unknown) => void): void {
  const pipes = survey("service", ends, { scope: "graph" });
  const look = (): void => {
    for (const pipe of [...pipes, ...survey("service", ends, { scope: "graph" })]) fail(pipe.failure());
  };
  for (const { drained } of pipes) void drained.then(look);
  for (const { done } of lastPipes("service", ends)) done.catch(fail);
}

export function reportOn(ends: readonly LastPipe[], scope: ReportOptions["scope"]): Report {
  const reports = ends.map((end) => end.report({ scope }));
  return {
    stages: reports.flatMap(({ stages }) => stages),
    undelivered: reports.reduce((sum, { undelivered, unread }) => sum + undelivered + unread, 0),
    unread: 0,
  };
}
