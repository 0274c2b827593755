import { join } from "node:path";
import { compile } from "@gopipes/test-support/compile";
import { expect, test } from "vitest";

test("chains whose types fit compile, and each that does not is an error", () => {
  expect(compile(join(import.meta.dirname, "types"))).toEqual({ status: 0, stdout: "" });
});
