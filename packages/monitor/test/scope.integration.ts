import { BroadcastPipe, MergePipe } from "@gopipes/fan";
import { GeneratorPipe } from "@gopipes/generator";
import { monitor } from "@gopipes/monitor";
import { NullConsumePipe } from "@gopipes/null-consume";
import { settle } from "@gopipes/testing";
import { ThrottlePipe } from "@gopipes/throttle";
import { expect, onTestFinished, test } from "vitest";
import { watchWith } from "./rig.js";

/** A main chain, and a side branch that stalls at its gate. */
function forked() {
  const copies = BroadcastPipe.new<number>({ onDrop() {} });
  const main = NullConsumePipe.newWithPipeline(copies.branch({ onDrop() {} }), { name: "main" });
  const gate = ThrottlePipe.newWithPipeline(copies.branch({ onDrop() {} }), { name: "gate", onDrop() {} });
  const side = NullConsumePipe.newWithPipeline(gate, { name: "side" });
  onTestFinished(() => side.abort().then(() => {}));
  return { copies, main };
}

test("a side branch is left out by default", async () => {
  const { scrape } = await watchWith({}, forked().main);
  expect((await scrape()).join()).not.toContain("gate");
});

test("in the graph, a side branch is counted, and can be what holds the chain up", async () => {
  const { copies, main } = forked();
  const { scrape, clock } = await watchWith({ scope: "graph" }, main);
  for (const n of [1, 2]) await copies.inChan.send(n);
  await clock.advance(8_000);
  expect(await scrape()).toEqual(
    expect.arrayContaining(['gopipes_held{stage="gate"} 1', 'gopipes_holding_up{stage="gate"} 1']),
  );
});

test("the graph has ended once the given pipes have, though a side branch goes on", async () => {
  const { main } = forked();
  const { get } = await watchWith({ scope: "graph" }, main);
  expect((await get("/healthz")).text).toBe("running\n");
  await main.abort();
  expect(await get("/healthz")).toMatchObject({ status: 503, text: "ended\n" });
});

test.each(["before", "after"])(
  "the graph has failed when a source fails that only a side branch reads, made %s the monitor",
  async (made) => {
    const copies = BroadcastPipe.new<number>();
    const main = NullConsumePipe.newWithPipeline(copies.branch());
    let fail!: (error: Error) => void;
    const other = GeneratorPipe.new(() => new Promise<number>((_, reject) => (fail = reject)));
    const branch = () => NullConsumePipe.newWithPipeline(MergePipe.newWithPipeline([copies.branch(), other]));
    const early = made === "before" ? branch() : undefined;
    const { get } = await watchWith({ scope: "graph" }, main);
    const side = early ?? branch();
    side.done.catch(() => {});
    await settle();
    fail(new Error("no"));
    await expect(other.done).rejects.toThrow("no");
    expect(await get("/healthz")).toMatchObject({ status: 503, text: "failed\n" });
  },
);

test("another scope is refused", async () => {
  await expect(monitor(BroadcastPipe.new(), { listen: 0, scope: "all" as never })).rejects.toThrow(
    /^monitor scope must be .+, got "all"$/,
  );
});
