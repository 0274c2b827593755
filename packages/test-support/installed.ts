import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";

/** Where a program is on the PATH, if anywhere. */
export function pathOf(program: string) {
  const paths = (process.env.PATH ?? "").split(delimiter).map((dir) => join(dir, program));
  return paths.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

/**
 * Whether the programs that a test needs are there: `test.runIf(installed("nats-server"))(...)`.
 * A missing one is reported as a skip, but under `.ci/run`, which installs them all, it is a failure.
 */
export function installed(...programs: string[]) {
  const missing = programs.filter((program) => !pathOf(program)).join(" and ");
  if (!missing) return true;
  if (process.env.GOPIPES_CI) throw new Error(`These tests need ${missing}: add it to the tools in .ci/run`);
  process.stderr.write(`Skipping the tests that need ${missing}, as the PATH has no such program\n`);
  return false;
}
