import { readFileSync } from "node:fs";
import type { Report } from "@gopipes/core";
import { expect } from "vitest";
import { ingest, moduleOf } from "./command.js";

export const withWorkers: typeof ingest = (args = [], options) =>
  ingest(["--workers", "2", ...args], options);

/** The flag for a module with one stage, "mine", whose function has this body. It can use `event` and `threadId`. */
export const stageOf = (body: string, options = "") => [
  "--pipeline",
  moduleOf(`import { threadId } from "node:worker_threads";
    export default (prev) => ConverterPipe.newWithPipeline(prev, (event) => { ${body} }, { name: "mine", ${options} });`),
];

/** Reads `--report`, and checks that each stage adds up and has taken what the one before it sent. */
export function reportIn(path: string): Report {
  const report: Report = JSON.parse(readFileSync(path, "utf8"));
  const chain = report.stages.slice(0, report.stages.findIndex(({ name }) => name === "write") + 1);
  for (const [at, { name, received, processed, dropped, held }] of chain.entries()) {
    expect({ name, received, held }).toEqual({ name, received: processed + dropped, held: 0 });
    if (at > 0) expect({ name, received }).toEqual({ name, received: chain[at - 1]!.sent });
  }
  return report;
}

export const linesWith = (stderr: string, text: string) =>
  stderr.split("\n").filter((line) => line.includes(text));
