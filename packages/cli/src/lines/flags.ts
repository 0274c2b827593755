import type { Command } from "commander";
import * as values from "../values.js";

export interface InputFlags {
  readonly encoding?: string;
}

export function addInput(command: Command, description: string): Command {
  return command
    .argument("[file]", `${description}; - is standard input`, values.pathOrDash, "-")
    .option(
      "--encoding <name>",
      "the file's encoding, if it has no byte-order mark (default: utf-8)",
      values.encoding,
    );
}
