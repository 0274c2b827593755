import { Command, CommanderError } from "commander";
import { causeOf } from "@gopipes/core/author";
import { addDecode } from "./decode/command.js";
import { dieOfHangUp, type EarlyHangUp } from "./hang-up.js";
import { addIngest } from "./ingest/command.js";
import { addConsume } from "./nats/consume-command.js";
import { addSend } from "./send/command.js";
import { addSpool } from "./spool/command.js";
import { ExitCode, exit, say, sayUsageError, sayWarnings } from "./terminal.js";
import { VERSION } from "./version.js";

const SERVICES = ["ingest", "consume"];

/** The command with its subcommands. Bad usage is told, and then thrown as a `CommanderError`. */
export function createProgram(early: EarlyHangUp): Command {
  const program = new Command("gopipes")
    .description("Pipelines for datagrams: syslog, GELF, StatsD and JSON in, JSON lines out")
    .version(VERSION)
    .configureOutput({ outputError: sayUsageError })
    .exitOverride()
    .hook("preAction", (_, command) => (SERVICES.includes(command.name()) ? undefined : dieOfHangUp(early)));

  addIngest(program, early);
  addSend(program);
  addDecode(program);
  addConsume(program, early);
  addSpool(program);
  return program;
}

export async function run(early: EarlyHangUp): Promise<never> {
  sayWarnings();
  try {
    await createProgram(early).parseAsync();
  } catch (error) {
    if (error instanceof CommanderError)
      process.exitCode = error.exitCode === 0 ? ExitCode.ok : ExitCode.usage;
    else {
      say(`error: ${causeOf(error)}`);
      process.exitCode = ExitCode.failure;
    }
  }
  return exit();
}
