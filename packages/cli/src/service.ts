// How a command's chain runs and ends: signals, the summary, the report and the exit code.
import { isatty } from "node:tty";
import { type Command, Option } from "commander";
import type { CloseOptions, Report } from "@gopipes/core";
import { causeOf } from "@gopipes/core/author";
import { type OutputFile, readerLeft } from "./output.js";
import { openReport } from "./report-file.js";
import { onStopSignals } from "./signals.js";
import { ExitCode, say } from "./terminal.js";
import * as values from "./values.js";

export interface ServiceFlags {
  readonly metrics?: string;
  readonly report?: string;
  readonly shutdownTimeout: number;
}

/** The last pipe of a chain. */
export interface End {
  readonly done: Promise<Report>;
  close(options: CloseOptions): Promise<Report>;
  abort(): Promise<Report>;
  report(): Report;
}

export interface Service {
  readonly sink: End;
  /** The last of our pipes before a user's, if the sink's chain does not reach back to it. */
  readonly head?: End | undefined;
  /** Chains that the main one feeds from the side. They are closed after it, and their failure stops it. */
  readonly asides: readonly End[];
  /** What SIGHUP reopens. */
  readonly files: readonly OutputFile[];
  /** Lines to say once it is running. The first says that it is. */
  readonly greeting: readonly string[];
  /** What to add to the line of a failure. */
  advise?(): string;
  /** Takes the report on the main chain. */
  summarize(report: Report): string[];
}

const LONGEST_TIMER = 2 ** 31 - 1;

export function addServiceFlags(command: Command): Command {
  return command
    .option("--metrics <host:port>", "serve a live page, /metrics and /healthz here", values.address)
    .option("--report <file>", "at the end, write each stage's counts here as JSON", values.path)
    .addOption(
      new Option("--shutdown-timeout <time>", "how long to drain after SIGINT or SIGTERM")
        .argParser(values.duration)
        .default(10_000, "10s"),
    );
}

/** Runs the service to its end, and gives the exit code. */
export async function serve(service: Service, flags: ServiceFlags): Promise<number> {
  const { sink, head, asides, files } = service;
  const main = head ? [head, sink] : [sink];
  const writeReport = flags.report === undefined ? undefined : openReport(flags.report, files);

  let deadline: number | undefined;
  let stop = "a stage ended the chain";
  const drain = (ends: readonly End[]): void => {
    deadline ??= performance.now() + flags.shutdownTimeout;
    for (const end of ends) void end.close({ timeout: Math.max(Math.ceil(deadline - performance.now()), 0) });
  };
  const drainMain = (): void => {
    drain([head ?? sink]);
    // Closing a chain that only borrows the head's channel would leave events there, so the end flows down.
    if (head) setTimeout(() => drain([sink]), Math.min(flags.shutdownTimeout, LONGEST_TIMER));
  };
  onStopSignals(
    () => {
      stop = `the shutdown timeout of ${flags.shutdownTimeout} ms passed`;
      say("stopping; a second signal aborts");
      drainMain();
    },
    () => {
      stop = "a second signal came";
      for (const end of [...main, ...asides]) void end.abort();
    },
  );
  onHangUp(files);
  for (const aside of asides) aside.done.catch(drainMain);
  const [ready = [], ...hints] = service.greeting;
  const watched = await watch([...main, ...asides], flags.metrics);
  for (const line of [ready, watched, hints].flat()) say(line);

  const failures = await failuresOf([sink]);
  await head?.abort();
  drain(asides);
  failures.push(...(await failuresOf([head ?? [], asides].flat())));

  const report = reportOn([...main, ...asides]);
  const quiet = failures.length > 0 && failures.every((failure) => readerLeft(failure, files));
  if (!quiet) {
    for (const failure of new Set(failures)) say(`error: ${causeOf(failure)}${service.advise?.() ?? ""}`);
    if (failures.length === 0 && report.undelivered > 0)
      say(`error: ${stop} with ${report.undelivered} undelivered`);
    for (const line of service.summarize(reportOn(main))) say(line);
  }
  writeReport?.(report);
  return quiet || (failures.length === 0 && report.undelivered === 0) ? ExitCode.ok : ExitCode.failure;
}

/** Starts the monitor, which lasts as long as the process, and gives what to say of it. */
async function watch(ends: readonly End[], listen: string | undefined): Promise<string[]> {
  if (listen === undefined) return [];
  const { monitor } = await import("@gopipes/monitor");
  return [`metrics on ${(await monitor(ends, { listen })).url}`];
}

function onHangUp(files: readonly OutputFile[]): void {
  const writesToTerminal = isatty(1) && files.some(({ path }) => path === "-");
  process.on("SIGHUP", () => {
    // The terminal has been closed, and the events have nowhere to go.
    if (writesToTerminal && !isatty(1)) process.kill(process.pid, "SIGTERM");
    for (const { path, pipe } of files) {
      if (path === "-") continue;
      try {
        pipe.reopen();
        say(`reopened "${path}"`);
      } catch (error) {
        say(`${causeOf(error)}; going on with the file that is open`);
      }
    }
  });
}

async function failuresOf(ends: readonly End[]): Promise<unknown[]> {
  const outcomes = await Promise.allSettled(ends.map((end) => end.done));
  return outcomes.flatMap((outcome): unknown[] => (outcome.status === "rejected" ? [outcome.reason] : []));
}

function reportOn(ends: readonly End[]): Report {
  const reports = ends.map((end) => end.report());
  return {
    stages: reports.flatMap(({ stages }) => stages),
    undelivered: reports.reduce((sum, { undelivered, unread }) => sum + undelivered + unread, 0),
    unread: 0,
  };
}
