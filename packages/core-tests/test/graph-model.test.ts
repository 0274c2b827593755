import { runs } from "@gopipes/test-support/runs";
import { recordWarnings } from "@gopipes/test-support/warnings";
import { test } from "vitest";
import { checkGraphs } from "./graph-model/check.js";

test("a graph that is ended at any moment loses no item, settles each receipt once, and ends", async () => {
  recordWarnings();
  await checkGraphs(20261223, runs(3000));
});
