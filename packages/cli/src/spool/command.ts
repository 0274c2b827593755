import type { Command } from "commander";
import * as values from "../values.js";

export function addSpool(program: Command): void {
  const spool = program
    .command("spool")
    .description("inspect a spool, even a damaged one, without changing it");
  const add = (name: string, description: string, action: "checkSpool" | "exportSpool"): Command =>
    spool
      .command(name)
      .description(description)
      .argument("<dir>", "the spool's folder", values.folder)
      .action(async (dir: string) => {
        process.exitCode = await (await import("./inspect.js"))[action](dir);
      });
  add("check", "say how many events it holds, and whether it is damaged", "checkSpool");
  add("export", "write the events that can be read to standard output, as JSON lines", "exportSpool");
}
