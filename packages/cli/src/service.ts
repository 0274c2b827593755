// How a command's chain runs: its signals, its failures, the summary, the report and the exit code.
import { type Command, Option } from "commander";
import type { Report, ReportOptions } from "@gopipes/core";
import { causeOf, type LastPipe, lastPipes, survey } from "@gopipes/core/author";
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

export interface Pipes {
  readonly sink: LastPipe;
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
  /** Lines to say once it is running. The first says that it is. */
  readonly greeting: readonly string[];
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
      "with --metrics: also answer to this name; can be repeated",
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
  const { sink, head, asides, files } = service;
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
  const [ready = [], ...hints] = service.greeting;
  for (const line of [ready, await watch(all, flags, () => failures.size > 0), hints].flat()) say(line);
  reopenOnHangUp(files, early);

  const fail = (failure: unknown): void => {
    if (failure === undefined || failures.has(failure)) return;
    failures.add(failure);
    if (!readerLeft(failure, files)) say(`error: ${causeOf(failure)}${service.advise?.() ?? ""}`);
    shutdown.drain();
  };
  onFailure(all, fail);
  void stray.then(fail);
  service.onInterrupt?.({ fail, drain: () => shutdown.drain() });
  for (const failure of await shutdown.wait()) fail(failure);
  const isHarmless = (): boolean => [...failures].every((failure) => readerLeft(failure, files));
  if (isHarmless()) fail(service.loss?.());

  const report = reportOn(all, "graph");
  const quiet = failures.size > 0 && isHarmless();
  if (!quiet) {
    if (failures.size === 0 && report.undelivered > 0) say(`error: ${shutdown.explain(report.undelivered)}`);
    const chain = reportOn(main, "chain");
    for (const line of [service.summarize(chain), sideBranchDrops(chain, reportOn(main, "graph"))].flat())
      say(line);
  }
  writeReport?.(report);
  return quiet || (failures.size === 0 && report.undelivered === 0) ? ExitCode.ok : ExitCode.failure;
}

/** Starts the monitor, which lasts as long as the process, and gives what to say of it. */
async function watch(
  ends: readonly LastPipe[],
  { metrics, metricsHost }: ServiceFlags,
  hasFailed: () => boolean,
): Promise<string[]> {
  if (metrics === undefined) return [];
  const { monitor } = await import("@gopipes/monitor");
  const { url } = await monitor(ends, {
    listen: metrics,
    allowedHosts: metricsHost,
    scope: "graph",
    hasFailed,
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
