import { CommanderError } from "commander";
import { expect, vi } from "vitest";
import { createProgram } from "../src/program.js";

/** Gives the command bad usage, in this process. It must say one line, which does not repeat the word "secret". */
export async function usageError(...args: string[]) {
  let said = "";
  const write = vi.spyOn(process.stderr, "write").mockImplementation((text) => Boolean((said += text)));
  const ending = createProgram(() => false).parseAsync(args, { from: "user" });
  await expect(ending.finally(() => write.mockRestore())).rejects.toThrow(CommanderError);
  expect(said).toMatch(/^error: \P{Cc}+\n$/u);
  expect(said).not.toContain("secret");
  return said;
}
