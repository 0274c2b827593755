import { BufferPipe } from "@gopipes/buffer";
import { survey } from "@gopipes/core/author";
import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe } from "@gopipes/null-consume";
import { expect, test } from "vitest";

test("a survey lists each pipe once, with those that it reads", async () => {
  const source = GeneratorPipe.new(() => 1, { name: "source" });
  const middle = BufferPipe.newWithPipeline(source, 1, { name: "middle" });
  const last = BufferPipe.newWithPipeline(middle, 1, { name: "last" });
  const pipes = survey("pipes", [middle, last]);
  expect(pipes.map((pipe) => [pipe.stats().name, pipe.inputs, pipe.isSource, pipe.state()])).toEqual([
    ["source", [], true, "running"],
    ["middle", [0], false, "running"],
    ["last", [1], false, "running"],
  ]);
  await last.abort();
  expect(pipes.map((pipe) => pipe.state())).toEqual(["ended", "ended", "ended"]);
});

test("a survey tells a failure from an end", async () => {
  const sink = ConsumePipe.new(() => Promise.reject(new Error("no")), { onError: "fail", onDrop() {} });
  const [pipe] = survey("pipes", [sink]);
  await sink.inChan.send(1);
  await expect(sink.done).rejects.toThrow("no");
  expect(pipe?.state()).toBe("failed");
});

test("a survey refuses what is not a pipe", () => {
  expect(() => survey("last", [null])).toThrow("last must be a pipe, got null");
});
