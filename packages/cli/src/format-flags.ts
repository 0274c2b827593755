import { type Command, Option } from "commander";
import { type Format, FORMATS, type Parser, PARSERS } from "@gopipes/codecs";
import * as values from "./values.js";

/** How input becomes events. These are also the options of `createDecoder`. */
export interface FormatFlags {
  readonly format: Format;
  readonly timezone?: string;
  readonly parse?: readonly Parser[];
}

export function addFormatFlags(command: Command): Command {
  return command
    .addOption(new Option("--format <name>", "the format of the input").choices(FORMATS).default("auto"))
    .option(
      "--timezone <zone>",
      "the time zone of syslog times that have none (default: this machine's)",
      values.timezone,
    )
    .option(
      "--parse <names>",
      `read the fields inside syslog messages: any of ${PARSERS.join(",")}`,
      values.parsers,
    );
}

/** What to say at the start about a flag that can have no effect. */
export function formatWarnings(
  { format, parse }: FormatFlags,
  formats: readonly Format[] = [format],
): string[] {
  return parse === undefined || formats.includes("auto") || formats.includes("syslog")
    ? []
    : [`--format ${formats[0]} gives no syslog messages, so --parse has no effect`];
}
