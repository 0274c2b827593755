// Usage: npm run bench -- [--rounds N] [--chart FILE.svg] [SUITE...]
import { fork } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { chart, type Result } from "./chart.js";
import { compare, table } from "./compare.js";
import type { Run } from "./suite.js";
import { SUITES } from "./suites/index.js";

const LONGEST_RUN = 300_000;

async function runApart(suite: string, contender: string): Promise<Run> {
  const child = fork(new URL("contender.js", import.meta.url), [suite, contender], { timeout: LONGEST_RUN });
  let run: Run | undefined;
  child.on("message", (message) => (run = message as Run));
  await once(child, "close");
  if (!run) throw new Error(`${contender} gave no result`);
  return run;
}

function usage(problem: string): never {
  console.error(`${problem}. The suites are: ${Object.keys(SUITES).join(", ")}`);
  process.exit(2);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: "string" }, chart: { type: "string" } },
});
const rounds = Number(values.rounds ?? 5);
if (!Number.isInteger(rounds) || rounds < 1)
  usage(`--rounds must be an integer of 1 or more, got ${values.rounds}`);

console.log(`Node ${process.version}, ${availableParallelism()} × ${cpus()[0]?.model}, ${rounds} rounds\n`);
const results: Result[] = [];
for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES)) {
  const { suite } = await (SUITES[name] ?? usage(`There is no suite "${name}"`))();
  const runs = new Map(Object.keys(suite.contenders).map((contender) => [contender, [] as Run[]]));
  // Round by round, so that a slow spell of the machine falls on all contenders alike.
  for (let round = 0; round < rounds; round++) {
    for (const [contender, own] of runs) own.push(await runApart(name, contender));
  }
  const standings = compare(suite, runs);
  console.log(table(suite, standings));
  results.push({ suite, standings });
}
if (values.chart !== undefined) writeFileSync(values.chart, chart(results));
