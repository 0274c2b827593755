import { join } from "node:path";
import { compile } from "@gopipes/test-support/compile";
import { expect, test } from "vitest";

test.each([
  ["programs that send text compile, and so do those that know packets only as bytes", "types"],
  ["without strictFunctionTypes, an onDrop may take a Packet", "types/loose"],
])("%s", (_, folder) => {
  expect(compile(join(import.meta.dirname, folder))).toEqual({ status: 0, stdout: "" });
});
