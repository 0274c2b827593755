import type { Stats } from "@gopipes/core";
import { CHECK } from "./rejects.js";

/** The stages' drops together, and in words: `dropped 3 (overflow 2, rejected 1)`. */
export function dropsOf(stages: readonly Stats[]): { count: number; text: string } {
  const byReason = new Map<string, number>();
  for (const { name, droppedBy } of stages) {
    for (const [reason, count] of Object.entries(droppedBy)) {
      const word = name === CHECK && reason === "error" ? "rejected" : reason;
      byReason.set(word, (byReason.get(word) ?? 0) + count);
    }
  }
  const count = [...byReason.values()].reduce((sum, each) => sum + each, 0);
  const reasons = [...byReason].map((pair) => pair.join(" ")).join(", ");
  return { count, text: `dropped ${count}${reasons && ` (${reasons})`}` };
}
