// Prints the total of a run of .ci/run, and fails if anything did. A step that runs no tests counts as one.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";

const [, , results] = process.argv;
const total = { passed: 0, failed: 0, skipped: 0 };
const failedSteps = [];

function countsOf(step, succeeded) {
  const report = join(results, `${step}.json`);
  if (!existsSync(report)) return { passed: Number(succeeded), failed: Number(!succeeded), skipped: 0 };
  const { testResults: files } = JSON.parse(readFileSync(report, "utf8"));
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for (const { status, assertionResults: tests } of files) {
    for (const test of tests) counts[test.status in counts ? test.status : "skipped"]++;
    // A file can fail outside its tests, as when it does not load.
    if (status === "failed" && !tests.some((test) => test.status === "failed")) counts.failed++;
  }
  // So can a whole run, as with an unhandled rejection.
  if (!succeeded) counts.failed ||= 1;
  return counts;
}

for (const file of readdirSync(results).filter((name) => name.endsWith(".status"))) {
  const step = basename(file, ".status");
  const counts = countsOf(step, readFileSync(join(results, file), "utf8").trim() === "0");
  for (const outcome of Object.keys(total)) total[outcome] += counts[outcome];
  if (counts.failed > 0) failedSteps.push(step);
}

console.log(failedSteps.length > 0 ? `\nFailed: ${failedSteps.join(", ")}` : "");
console.log(
  `${total.passed} passed, ${total.failed} failed${total.skipped ? `, ${total.skipped} skipped` : ""}`,
);
process.exitCode = total.failed > 0 ? 1 : 0;
