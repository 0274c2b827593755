import type { Command } from "commander";
import type { EarlyHangUp } from "../hang-up.js";
import { addOutputFlags } from "../output.js";
import { addServiceFlags, serve } from "../service.js";
import type { ConsumeFlags } from "./consume.js";
import { addConsumeFlags } from "./flags.js";

export function addConsume(program: Command, early: EarlyHangUp): void {
  const command = program
    .command("consume")
    .description("read events from NATS JetStream, and write each as a line of JSON");

  addServiceFlags(addOutputFlags(addConsumeFlags(command))).action(async (flags: ConsumeFlags) => {
    const { startConsume } = await import("./consume.js");
    process.exitCode = await serve(async () => startConsume(flags), flags, early);
  });
}
