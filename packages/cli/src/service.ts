// How a command's chain runs and ends: signals, the summary, the report and the exit code.
import { type Command, Option } from "commander";
import type { CloseOptions, Report } from "@gopipes/core";
import { causeOf } from "@gopipes/core/author";
import { readerLeft } from "./output.js";
import { openReport } from "./report-file.js";
import { onStopSignals } from "./signals.js";
import { ExitCode, say } from "./terminal.js";
import * as values from "./values.js";

export interface ServiceFlags {
  readonly out: string;
  readonly report?: string;
  readonly shutdownTimeout: number;
}

export interface Service {
  /** The chain's last pipe. */
  readonly sink: {
    readonly done: Promise<Report>;
    close(options: CloseOptions): Promise<Report>;
    abort(): Promise<Report>;
    report(): Report;
  };
  /** Lines to say once it is running. */
  readonly greeting: readonly string[];
  summarize(report: Report): string[];
}

export function addServiceFlags(command: Command): Command {
  return command
    .option("--out <file>", "append events to this file; - is standard output", values.pathOrDash, "-")
    .option("--report <file>", "at the end, write each stage's counts here as JSON", values.path)
    .addOption(
      new Option("--shutdown-timeout <time>", "how long to drain after SIGINT or SIGTERM")
        .argParser(values.duration)
        .default(10_000, "10s"),
    );
}

/** Runs the service to its end, and gives the exit code. */
export async function serve(service: Service, flags: ServiceFlags): Promise<number> {
  const { sink } = service;
  const writeReport = flags.report === undefined ? undefined : openReport(flags.report, flags.out);
  let stop: string | undefined;
  onStopSignals(
    () => {
      stop = `the shutdown timeout of ${flags.shutdownTimeout} ms passed`;
      say("stopping; a second signal aborts");
      void sink.close({ timeout: flags.shutdownTimeout });
    },
    () => {
      stop = "a second signal came";
      void sink.abort();
    },
  );
  for (const line of service.greeting) say(line);

  const failure: unknown = await sink.done.then(
    () => undefined,
    (error: unknown) => error,
  );
  const report = sink.report();
  // While it drains, a reader that leaves costs events that were to be kept.
  const quiet = failure !== undefined && stop === undefined && readerLeft(failure, flags.out);
  if (!quiet) {
    if (failure !== undefined) say(`error: ${causeOf(failure)}`);
    else if (report.undelivered > 0) say(`error: ${stop} with ${report.undelivered} undelivered`);
    for (const line of service.summarize(report)) say(line);
  }
  writeReport?.(report);
  return quiet || (failure === undefined && report.undelivered === 0) ? ExitCode.ok : ExitCode.failure;
}
