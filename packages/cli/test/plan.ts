// Reads the URLs of a command line in this process, as the command does before it opens anything.
import { Command } from "commander";
import { expect } from "vitest";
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

/** Why `args` are refused. That must not repeat the word "secret". */
export async function usageError(...args: string[]): Promise<string> {
  const { message } = await planOf(...args).then(expect.unreachable, (error) => error);
  expect(message).not.toContain("secret");
  return message;
}
