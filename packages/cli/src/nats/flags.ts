import { type Command, Option } from "commander";
import { causeOf } from "@gopipes/core/author";
import * as values from "../values.js";

export interface NatsFlags {
  readonly nats?: string;
  readonly subject: string;
  readonly group?: string;
}

const DEFAULT_SUBJECT = "gopipes.events";

export function addPublishFlags(command: Command): Command {
  return command
    .addOption(
      new Option("--nats <url>", "publish events to NATS JetStream, such as nats://127.0.0.1:4222").conflicts(
        "out",
      ),
    )
    .option("--subject <name>", "with --nats: the subject to publish to", values.word, DEFAULT_SUBJECT)
    .hook("preAction", () => check(command, { wildcards: false }));
}

export function addConsumeFlags(command: Command): Command {
  return command
    .requiredOption("--nats <url>", "the server, such as nats://127.0.0.1:4222")
    .option("--subject <name>", "the subject to read; * and > are wildcards", values.word, DEFAULT_SUBJECT)
    .option(
      "--group <name>",
      "each group gets every event, and its processes divide them",
      values.word,
      "gopipes",
    )
    .hook("preAction", () => check(command, { wildcards: true }));
}

/** Not as the flags are parsed: commander would print a bad URL, with any password that it holds. */
async function check(command: Command, { wildcards }: { wildcards: boolean }): Promise<void> {
  const { nats, subject, group } = command.opts<NatsFlags>();
  if (nats === undefined) {
    if (command.getOptionValueSource("subject") === "cli") command.error("error: --subject needs --nats URL");
    return;
  }
  const { checkGroup, checkServers, checkSubject } = await import("@gopipes/jetstream");
  try {
    checkServers("--nats", nats);
    checkSubject("--subject", subject, { wildcards });
    if (group !== undefined) checkGroup("--group", group);
  } catch (error) {
    command.error(`error: ${causeOf(error)}`);
  }
}
