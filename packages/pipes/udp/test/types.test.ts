import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TSC } from "../../../../.scripts/workspace.mjs";

test.each([
  ["programs that send text compile, and so do those that know packets only as bytes", "types"],
  ["without strictFunctionTypes, an onDrop may take a Packet", "types/loose"],
])("%s", (_, folder) => {
  const project = join(import.meta.dirname, folder);
  const { status, stdout } = spawnSync(process.execPath, [TSC, "-p", project], { encoding: "utf8" });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});
