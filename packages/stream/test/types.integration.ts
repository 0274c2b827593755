import { join } from "node:path";
import { compile } from "@gopipes/test-support/compile";
import { expect, test } from "vitest";

test("types flow through a chain with no annotation, and each misfit is an error", () => {
  expect(compile(join(import.meta.dirname, "types"))).toEqual({ status: 0, stdout: "" });
});
