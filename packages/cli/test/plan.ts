// Reads the URLs of a command line in this process, as the command does before it opens anything.
import { Command } from "commander";
import { planner } from "../src/ingest/plan.js";
import { urls } from "../src/values.js";

export function planOf(...args: string[]) {
  const command = new Command()
    .option("--listen <a>")
    .option("--out <a>", "", "-")
    .option("--format <a>", "", "auto")
    .option("--reliable")
    .option("--from <a>", "", urls)
    .option("--to <a>", "", urls);
  const plan = planner(command);
  command.parse(args, { from: "user" });
  return plan();
}
