import type { Command } from "commander";
import { addServiceFlags, serve } from "../service.js";
import * as values from "../values.js";
import { DEFAULT_QUEUE, type IngestFlags, startIngest } from "./chain.js";

export function addIngest(program: Command): void {
  const command = program
    .command("ingest")
    .description("receive UDP datagrams, and write each event as a line of JSON")
    .option(
      "--listen <host:port>",
      "where to listen; port 0 picks a free one",
      values.address,
      "127.0.0.1:5514",
    )
    .option(
      "--dedupe <time>",
      "drop what the same host already sent within this time",
      values.positiveDuration,
    )
    .option("--rate <n>", "write at most this many events a second", values.positiveNumber)
    .option("--queue <n>", "how many datagrams may wait in memory", values.positiveInteger, DEFAULT_QUEUE);

  addServiceFlags(command).action(async (flags: IngestFlags) => {
    process.exitCode = await serve(await startIngest(flags), flags);
  });
}
