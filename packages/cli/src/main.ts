#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { causeOf } from "@gopipes/core/author";
import { addConsume } from "./nats/consume-command.js";
import { addIngest } from "./ingest/command.js";
import { addSend } from "./send/command.js";
import { ExitCode, exit, say, sayUsageError, sayWarnings } from "./terminal.js";
import { VERSION } from "./version.js";

const program = new Command("gopipes")
  .description("Pipelines for datagrams: syslog, StatsD and JSON in, JSON lines out")
  .version(VERSION)
  .configureOutput({ outputError: sayUsageError })
  .exitOverride();

sayWarnings();
addIngest(program);
addSend(program);
addConsume(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? ExitCode.ok : ExitCode.usage;
  else {
    say(`error: ${causeOf(error)}`);
    process.exitCode = ExitCode.failure;
  }
}
await exit();
