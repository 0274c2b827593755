import type { Command } from "commander";
import { causeOf } from "@gopipes/core/author";
import { addFormatFlags } from "../format-flags.js";
import type { EarlyHangUp } from "../hang-up.js";
import { DEFAULT_LISTEN, formatsOf } from "../inputs/inputs.js";
import { addPublishFlags } from "../nats/flags.js";
import { addOutputFlags } from "../output.js";
import { addRedisFlags } from "../redis/flags.js";
import { addServiceFlags, serve } from "../service.js";
import * as values from "../values.js";
import { addWorkerFlags } from "../workers/flags.js";
import { addAggregateFlags } from "./aggregate-flags.js";
import { type IngestFlags, startIngest } from "./chain.js";
import { planner } from "./plan.js";
import { addSpoolFlags } from "./spool.js";

const DEFAULT_QUEUE = 32_768;
const DEFAULT_MAX_NAMES = 10_000;

export function addIngest(program: Command, early: EarlyHangUp): void {
  const command = program
    .command("ingest")
    .description("receive events by UDP, TCP or TLS, and write or forward them")
    .option(
      "--listen <host:port>",
      `where to listen for UDP; port 0 picks a free one (default: ${DEFAULT_LISTEN})`,
      values.address,
    )
    .option("--from <url>", "listen on udp://, tcp:// or tls://HOST:PORT; can be repeated", values.urls)
    .option("--reuse-port", "share the port with other processes that have this flag")
    .option("--reliable", "receive from send --reliable, and ack each datagram once it is stored");

  addFormatFlags(command);
  addOutputFlags(command)
    .option(
      "--to <url>",
      "send events to a udp://, tcp://, tls://, http(s):// or graphite:// URL; can be repeated",
      values.urls,
    )
    .option(
      "--files <template>",
      "append each event to a file such as 'logs/{hostname}/{date}.jsonl'",
      values.path,
    )
    .option(
      "--max-names <n>",
      "with --files: how many hosts, or other values, get files of their own",
      values.positiveInteger,
      DEFAULT_MAX_NAMES,
    )
    .option(
      "--rejects <file>",
      "keep lines that are not in the format, and events that an output refuses, in this file",
      values.path,
    )
    .option(
      "--dedupe <time>",
      "drop an event if the same host already sent it within this time",
      values.positiveDuration,
    )
    .option("--rate <n>", "write at most this many events a second", values.positiveNumber)
    .option(
      "--sender-rate <n>",
      "limit each sending host to this many events a second",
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

  addAggregateFlags(command);
  addWorkerFlags(command);
  addSpoolFlags(command);
  addPublishFlags(command);
  addRedisFlags(command);
  const readPlan = planner(command);
  addServiceFlags(command).action(async (given: Omit<IngestFlags, "formats">) => {
    const plan = await readPlan().catch((error: unknown) => command.error(`error: ${causeOf(error)}`));
    const flags = { ...given, formats: formatsOf(plan.inputs) };
    process.exitCode = await serve(() => startIngest(flags, plan), flags, early);
  });
}
