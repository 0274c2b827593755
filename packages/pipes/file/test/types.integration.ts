import { join } from "node:path";
import { compile } from "@gopipes/test-support/compile";
import { expect, test } from "vitest";

test("a type that is taken from a factory has plain records", () => {
  expect(compile(join(import.meta.dirname, "types"))).toEqual({ status: 0, stdout: "" });
});
