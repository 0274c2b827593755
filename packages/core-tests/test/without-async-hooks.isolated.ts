import { ConverterPipe } from "@gopipes/converter";
import { collect, TrackedSource } from "@gopipes/testing";
import { afterAll, expect, test, vi } from "vitest";

// As in a browser. Core asks for the module when it is loaded.
const lookUp = vi.hoisted(() => vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined));
afterAll(() => lookUp.mockRestore());

test("a chain runs where Node's modules are missing", async () => {
  const source = TrackedSource.from([1, 2]);
  const doubles = ConverterPipe.newWithPipeline(source, (n) => n * 2);
  expect(await collect(ConverterPipe.newWithPipeline(doubles, async (n) => n + 1))).toEqual([3, 5]);
  expect(source.outcomes).toEqual([["ack"], ["ack"]]);
  expect(lookUp).toHaveBeenCalledWith("async_hooks");
});
