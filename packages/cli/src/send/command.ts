import { type Command, Option } from "commander";
import { addInput } from "../lines/flags.js";
import * as values from "../values.js";
import type { SendFlags } from "./send.js";

export function addSend(program: Command): void {
  const command = program
    .command("send")
    .description("send each line of a file as a UDP datagram")
    .requiredOption("--to <host:port>", "where to send them", values.destination)
    .option("--rate <n>", "send at most this many lines a second", values.positiveNumber);
  addInput(command, "the lines to send")
    .option("--reliable", "send each line until ingest --reliable has acked it")
    .addOption(
      new Option("--ack-timeout <time>", "with --reliable, give up after this long with no ack")
        .argParser(values.positiveDuration)
        .default(30_000, "30s"),
    )
    .action(async (file: string, flags: SendFlags) => {
      if (!flags.reliable && command.getOptionValueSource("ackTimeout") === "cli")
        command.error("error: --ack-timeout needs --reliable");
      const { send } = await import("./send.js");
      process.exitCode = await send(file, flags);
    });
}
