// Two installed copies of the packages. The built root package is a second copy, with the same internals.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Channel } from "@gopipes/channel";
import { ConverterPipe } from "@gopipes/converter";
import { BroadcastPipe } from "@gopipes/fan";
import { ConsumePipe } from "@gopipes/null-consume";
import { folder } from "@gopipes/test-support/folder";
import { collect, TrackedSource } from "@gopipes/testing";
import { expect, test } from "vitest";
import { STAGE } from "@gopipes/core/internal";

const DIST = fileURLToPath(new URL("../../../dist", import.meta.url));
const CORE = Reflect.get(ConverterPipe.new(String), STAGE).core;

function copyWith(core: { version: string; internals: number }) {
  const dir = folder();
  for (const part of ["channel", "core", "converter"])
    cpSync(join(DIST, part), join(dir, part), { recursive: true });
  writeFileSync(join(dir, "package.json"), '{ "type": "module" }');
  const find = join(dir, "core/graph/find.js");
  writeFileSync(find, readFileSync(find, "utf8").replace(/CORE = \{.*\}/, `CORE = ${JSON.stringify(core)}`));
  return createRequire(find)("../../converter/index.js").ConverterPipe as typeof ConverterPipe;
}

test("copies with the same internals make one chain, whatever their versions", async () => {
  const Theirs = copyWith({ version: "9.9.9", internals: CORE.internals });
  const source = TrackedSource.from([1, 2, 3]);
  const copies = BroadcastPipe.newWithPipeline(Theirs.newWithPipeline(source, (n) => n * 2));
  const theirs = Theirs.newWithPipeline(copies.branch(), (n) => n + 1);
  const sink = ConsumePipe.newWithPipeline(theirs, (n) => expect(n).toBeLessThan(7), { onError: "fail" });
  await expect(sink.done).rejects.toThrow("expected 7 to be less than 7");
  expect(source.outcomes).toEqual([["ack"], ["ack"], ["nak"]]);
  expect(sink.report().stages.map(({ received }) => received)).toEqual([3, 3, 3, 3, 3, 3]);
});

test("copies with other internals are refused in either order, with both versions, and prev stays usable", async () => {
  const Theirs = copyWith({ version: "9.9.9", internals: 99 });
  const [ours, theirs] = [TrackedSource.from([1]), Theirs.new(String)];
  const both = (error: Error) =>
    [`${CORE.version} (internals ${CORE.internals})`, "9.9.9 (internals 99)"].every((copy) =>
      error.message.includes(copy),
    );
  await expect(async () => Theirs.newWithPipeline(ours, String)).rejects.toSatisfy(both);
  await expect(async () => ConverterPipe.newWithPipeline(theirs, String)).rejects.toSatisfy(both);

  expect(await collect(Theirs.newWithChannel(ours.outChan, String))).toEqual(["1"]);
  expect(ours.outcomes).toEqual([["ack"]]);
});

test("0.1.0, which checks nothing itself, is refused in either order", () => {
  const key = Symbol.for("gopipes.stage");
  const refusal = `${CORE.version} (internals ${CORE.internals}) and 0.1.0 (internals 1)`;
  const theirs = { pipelineChan: new Channel(), close() {}, [key]: {} };
  expect(() => ConverterPipe.newWithPipeline(theirs, String)).toThrow(refusal);
  expect(() => Reflect.get(ConverterPipe.new(String), key)).toThrow(refusal);
});
