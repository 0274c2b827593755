import type { Command } from "commander";
import { addFormatFlags } from "../format-flags.js";
import { addInput } from "../lines/flags.js";
import type { DecodeCommandFlags } from "./decode.js";

export function addDecode(program: Command): void {
  const command = program
    .command("decode")
    .description("print the events that ingest would make of each line of a file");
  addInput(addFormatFlags(command), "the lines to decode").action(
    async (file: string, flags: DecodeCommandFlags) => {
      const { decode } = await import("./decode.js");
      process.exitCode = await decode(file, flags);
    },
  );
}
