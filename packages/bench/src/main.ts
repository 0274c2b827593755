// Usage: npm run bench -- [--rounds N] [--chart FILE.svg] [--beside CHECKOUT] [SUITE...]
import { fork } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { chart, type Result } from "./chart.js";
import { compare, table } from "./compare.js";
import { CHECKOUT, type Run, type Suite } from "./suite.js";
import { SUITES } from "./suites/index.js";

const LONGEST_RUN = 300_000;

const BESIDE = ", beside";
const CONTENDER = "packages/bench/dist/contender.js";

async function runApart(suite: string, { startsCommand }: Suite, name: string): Promise<Run> {
  const other = name.endsWith(BESIDE) ? beside : undefined;
  const program = other && !startsCommand ? join(other, CONTENDER) : new URL("contender.js", import.meta.url);
  const contender = name.replace(BESIDE, "");
  const child = fork(program, [suite, contender], {
    timeout: LONGEST_RUN,
    env: { ...process.env, [CHECKOUT]: other },
  });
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
  options: { rounds: { type: "string" }, chart: { type: "string" }, beside: { type: "string" } },
});
const rounds = Number(values.rounds ?? 5);
if (!Number.isInteger(rounds) || rounds < 1)
  usage(`--rounds must be an integer of 1 or more, got ${values.rounds}`);
const { beside } = values;
if (beside && !existsSync(join(beside, CONTENDER)))
  usage(`--beside must be a checkout after npm run setup, got ${values.beside}`);

console.log(`Node ${process.version}, ${availableParallelism()} × ${cpus()[0]?.model}, ${rounds} rounds\n`);
const results: Result[] = [];
for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES)) {
  const { suite: alone } = await (SUITES[name] ?? usage(`There is no suite "${name}"`))();
  // Each of our contenders is followed by the same from the other checkout, which is also a baseline.
  const names = Object.keys(alone.contenders).flatMap((one) =>
    beside && one.startsWith("gopipes") ? [one, one + BESIDE] : one,
  );
  const suite = { ...alone, baselines: [...alone.baselines, ...names.filter((one) => one.endsWith(BESIDE))] };
  const runs = new Map(names.map((contender) => [contender, [] as Run[]]));
  // Round by round, so that a slow spell of the machine falls on all contenders alike.
  for (let round = 0; round < rounds; round++) {
    for (const [contender, own] of runs) own.push(await runApart(name, suite, contender));
  }
  const standings = compare(suite, runs);
  console.log(table(suite, standings));
  results.push({ suite, standings });
}
if (values.chart !== undefined) writeFileSync(values.chart, chart(results));
