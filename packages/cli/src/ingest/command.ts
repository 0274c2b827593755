import type { Command } from "commander";
import { addFormatFlags } from "../format-flags.js";
import type { EarlyHangUp } from "../hang-up.js";
import { addPublishFlags } from "../nats/flags.js";
import { addOutputFlags } from "../output.js";
import { addRedisFlags } from "../redis/flags.js";
import { addServiceFlags, serve } from "../service.js";
import * as values from "../values.js";
import { addWorkerFlags } from "../workers/flags.js";
import { type IngestFlags, startIngest } from "./chain.js";
import { DEFAULT_QUEUE } from "./receive.js";
import { addSpoolFlags } from "./spool.js";

export function addIngest(program: Command, early: EarlyHangUp): void {
  const command = program
    .command("ingest")
    .description("receive UDP datagrams, and write each event as a line of JSON")
    .option(
      "--listen <host:port>",
      "where to listen; port 0 picks a free one",
      values.address,
      "127.0.0.1:5514",
    )
    .option("--reuse-port", "share the port with other processes that have this flag")
    .option("--reliable", "receive from send --reliable, and ack each datagram once it is stored");

  addFormatFlags(command);
  addOutputFlags(command)
    .option("--rejects <file>", "append what is not in the named format to this file", values.path)
    .option(
      "--dedupe <time>",
      "drop what the same host already sent within this time",
      values.positiveDuration,
    )
    .option("--rate <n>", "write at most this many events a second", values.positiveNumber)
    .option(
      "--sender-rate <n>",
      "drop what one host sends above this many events a second",
      values.positiveNumber,
    )
    .option("--queue <n>", "how many datagrams may wait in memory", values.positiveInteger, DEFAULT_QUEUE)
    .option(
      "--recv-buffer <size>",
      "the receive buffer to ask of the kernel (default: up to 8MiB)",
      values.bufferSize,
    )
    .option(
      "--pipeline <module>",
      "run events through this file's default export, (prev) => Pipeline",
      values.path,
    );

  addWorkerFlags(command);
  addSpoolFlags(command);
  addPublishFlags(command);
  addRedisFlags(command);
  addServiceFlags(command).action(async (flags: IngestFlags) => {
    process.exitCode = await serve(() => startIngest(flags), flags, early);
  });
}
