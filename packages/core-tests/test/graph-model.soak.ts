import { recordWarnings } from "@gopipes/test-support/warnings";
import { test } from "vitest";
import { checkGraphs } from "./graph-model/check.js";

test.each([1, 2, 3, 4])(
  "25,000 random graphs keep the rules, from seed %i",
  { timeout: 600_000 },
  async (seed) => {
    recordWarnings();
    await checkGraphs(seed, 25_000);
  },
);
