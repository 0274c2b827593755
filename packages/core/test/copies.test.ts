// Two installed copies of the packages. The built root package is a second copy, with the same internals.
import { createHash } from "node:crypto";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Channel } from "@gopipes/channel";
import { ConverterPipe } from "@gopipes/converter";
import { BroadcastPipe } from "@gopipes/fan";
import { ConsumePipe } from "@gopipes/null-consume";
import { collect, TrackedSource } from "@gopipes/testing";
import { expect, onTestFinished, test } from "vitest";
import { CORE, findStage } from "../src/graph/find.js";
import { FusedPath } from "../src/runtime/fused-path.js";
import { STOPS } from "../src/shutdown/stops.js";

const DIST = fileURLToPath(new URL("../../../dist", import.meta.url));

function copyWith(core: { version: string; internals: number }) {
  const dir = mkdtempSync(join(tmpdir(), "gopipes-copy-"));
  onTestFinished(() => rmSync(dir, { recursive: true }));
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

test("the version that a refusal names is the package's", () => {
  expect(CORE.version).toBe(
    JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")).version,
  );
});

test("when the members that copies share change, so does the number of the internals", () => {
  const stage = findStage(ConverterPipe.new(String))!;
  const { links, status, lifecycle, audience, runner, output } = stage;
  const shared = [
    stage,
    links,
    status,
    lifecycle,
    audience,
    runner,
    runner.context,
    output,
    new FusedPath({} as never),
  ];
  const members = shared.map((part) =>
    [part, Object.getPrototypeOf(part)].flatMap(Object.getOwnPropertyNames).sort(),
  );
  const digest = createHash("sha256")
    .update(JSON.stringify([members, Object.keys(STOPS)]))
    .digest("hex")
    .slice(0, 12);
  // For a new digest, raise `CORE.internals` too.
  expect({ internals: CORE.internals, digest }).toEqual({ internals: 3, digest: "b72c0367cab7" });
});
