import { BufferPipe } from "@gopipes/buffer";
import { ConverterPipe, FlatMapPipe } from "@gopipes/converter";
import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe, NullConsumePipe } from "@gopipes/null-consume";
import { collect, feed, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { describe, expect, test } from "vitest";
import { BroadcastPipe, MergePipe, RoutePipe } from "../src/index.js";

const quiet = { onDrop() {} };
const namesIn = ({ stages }: { stages: readonly { name: string }[] }) => stages.map(({ name }) => name);

describe("behind a source of receipts", () => {
  function twoBranches() {
    const source = TrackedSource.from([1, 2], { end: false });
    const hub = BroadcastPipe.newWithPipeline(source, quiet);
    return { source, a: hub.branch({ ...quiet, size: 2 }), b: hub.branch({ ...quiet, size: 2 }) };
  }

  test("an overflow anywhere in a branch is no cause to send the item again", async () => {
    const source = TrackedSource.from([1, 2, 3], { end: false });
    const hub = BroadcastPipe.newWithPipeline(source);
    hub.branch({ ...quiet, overflow: "drop-oldest" });
    BufferPipe.newWithPipeline(hub.branch(), 1, { ...quiet, overflow: "drop-oldest" });
    await settle();
    expect(source.outcomes).toEqual([["ack"], ["ack"], []]);
  });

  test("no ack waits for a detached branch", async () => {
    const source = TrackedSource.from([1, 2], { end: false });
    const hub = BroadcastPipe.newWithPipeline(source, quiet);
    const archive = hub.branch();
    const away = hub.branch({ ...quiet, size: 5, detached: true });
    await settle();
    expect(source.outcomes[0]).toEqual([]);
    NullConsumePipe.newWithPipeline(archive);
    await settle();
    expect(source.outcomes).toEqual([["ack"], ["ack"]]);
    await archive.close();
    expect(await collect(away)).toEqual([1, 2]);
  });

  test("a route acks at once what it gives to a detached branch", async () => {
    const source = TrackedSource.from([1, 2], { end: false });
    const router = RoutePipe.newWithPipeline(source, (n) => n, quiet);
    router.branch(1, quiet);
    router.branch(2, { ...quiet, detached: true });
    await settle();
    expect(source.outcomes).toEqual([[], ["ack"]]);
  });

  test("what a branch held when it left is not sent again for its sake, and counts as undelivered", async () => {
    const { source, a, b } = twoBranches();
    await collect(a, 1);
    await b.abort();
    await settle();
    expect(source.outcomes).toEqual([["ack"], []]);
    expect(a.report({ scope: "graph" }).undelivered).toBe(2);
  });

  test.each(["before", "after"])(
    "a branch whose overflow drops the item %s another leaves does not have it",
    async (when) => {
      const source = TrackedSource.from([1, 2, 3], { end: false });
      const hub = BroadcastPipe.newWithPipeline(source, quiet);
      const archive = hub.branch({ ...quiet, size: when === "before" ? 3 : 1 });
      hub.branch({ ...quiet, size: 2, overflow: "drop-oldest" });
      await settle();
      await archive.abort();
      await settle();
      expect(source.outcomes[0]).toEqual(["nak"]);
    },
  );

  test("one part that a branch has kept does not speak for another part of the same item", async () => {
    const source = TrackedSource.from([[1, 2]], { end: false });
    const router = RoutePipe.newWithPipeline(
      FlatMapPipe.newWithPipeline(source, (parts) => parts),
      (n) => n,
    );
    const [one, two] = [router.branch(1), router.branch(2, quiet)];
    await collect(one, 1);
    await two.abort();
    await settle();
    expect(source.outcomes).toEqual([["nak"]]);
  });

  test("what one branch lacks is sent again if all are stopped together", async () => {
    const { source, a, b } = twoBranches();
    await collect(a, 2);
    await Promise.all([b.abort(), a.abort()]);
    expect(source.outcomes).toEqual([["nak"], ["nak"]]);
  });

  test("an item is sent again if all the branches that had it have left", async () => {
    const source = TrackedSource.from([1], { end: false });
    const hub = BroadcastPipe.newWithPipeline(source, quiet);
    const early = [hub.branch(quiet), hub.branch(quiet)];
    await settle();
    hub.branch();
    for (const branch of early) await branch.abort();
    await settle();
    expect(source.outcomes).toEqual([["nak"]]);
  });

  test("an item that was owed only to a branch that left goes to a later one", async () => {
    const hub = BroadcastPipe.newWithPipeline(TrackedSource.from([1, 2], { end: false }), quiet);
    const early = hub.branch(quiet);
    await settle();
    const late = hub.branch();
    await early.abort();
    await settle();
    expect(late.outChan.tryReceive()?.value).toBe(2);
  });

  test("what is left unread in an aborted branch's output does not keep the source waiting", async () => {
    const source = TrackedSource.from([1, 2], { end: false });
    const hub = BroadcastPipe.newWithPipeline(source);
    const slow = ConsumePipe.newWithPipeline(hub.branch({ size: 2 }), () => new Promise(() => {}));
    const left = hub.branch();
    await settle();
    void source.close({ timeout: Infinity });
    for await (const _ of left) break;
    expect(left.outChan.length).toBe(1);
    await Promise.race([slow.abort(), settle()]);
    expect(source.outcomes).toEqual([["nak"], ["nak"]]);
  });

  test("a branch that goes on can still ask for an item again", async () => {
    const { source, a, b } = twoBranches();
    await collect(a, 1);
    (await b.deliveries().next()).value.nak();
    await settle();
    expect(source.outcomes[0]).toEqual(["nak"]);
  });

  test("a route waits a second for a new branch, and fails if items for the ended one still come", async () => {
    const clock = new VirtualClock();
    const paced = ConverterPipe.newWithPipeline(
      TrackedSource.from(Array(9).keys()),
      (n) => clock.sleep(400).then(() => n),
      quiet,
    );
    const router = RoutePipe.newWithPipeline(paced, (n) => (n < 8 ? "gone" : "kept"), { ...quiet, clock });
    const failure = NullConsumePipe.newWithPipeline(router.branch("kept")).done.catch(String);
    await router.branch("gone").abort();
    await clock.advance(1200);
    const second = router.branch("gone");
    const read = collect(second, 1);
    await clock.advance(400);
    expect(await read).toEqual([3]);
    await second.abort();
    await clock.advance(1600);
    expect(await failure).toContain('the branch for "gone" has ended, and the source still has items for it');
  });
});

describe.each(["broadcast", "route"])("the branches of a %s", (kind) => {
  test("are forgotten when they end, all but their counts", async () => {
    const hub = kind === "route" ? RoutePipe.new((n: number) => n) : BroadcastPipe.new<number>();
    const stays = NullConsumePipe.newWithPipeline(hub instanceof RoutePipe ? hub.branch(-1) : hub.branch());
    const visit = async (n: number) => {
      const branch = hub instanceof RoutePipe ? hub.branch(n) : hub.branch();
      const last = MergePipe.newWithPipeline([branch, BufferPipe.new(1)]);
      await hub.inChan.send(n);
      await last.abort();
      return [new WeakRef(branch), new WeakRef(branch.inChan)];
    };
    const visitors: WeakRef<object>[] = [];
    for (let n = 0; n < 100; n++) visitors.push(...(await visit(n)));
    await settle();
    globalThis.gc?.();
    // V8 may still point at the last few, from its stack or its compiled code.
    expect(visitors.filter((visitor) => visitor.deref()).length).toBeLessThanOrEqual(10);

    const { stages, undelivered } = stays.report({ scope: "graph" });
    const { name } = hub.stats();
    expect(namesIn({ stages })).toEqual([name, `${name} (ended branches)`, "Branch", "NullConsumePipe"]);
    expect(stages[1]).toMatchObject({ received: 200, processed: 100, droppedBy: { aborted: 100 } });
    expect(undelivered).toBe(100);
  });
});

describe("a report on the graph", () => {
  test("covers the side branches, and the other inputs of their merges, from any pipe", async () => {
    const hub = BroadcastPipe.new<number>({ name: "hub" });
    const main = NullConsumePipe.newWithPipeline(hub.branch({ name: "a" }), { name: "main" });
    const merged = MergePipe.newWithPipeline(
      [hub.branch({ name: "b", size: 9 }), GeneratorPipe.from<number>([], { name: "extra" })],
      { name: "merge" },
    );
    const side = ConsumePipe.newWithPipeline(merged, () => new Promise(() => {}), { name: "side" });
    await feed(hub, [1, 2, 3, 4]);
    await Promise.all([side.abort(), main.abort()]);

    expect(main.report()).toMatchObject({ undelivered: 0 });
    expect(namesIn(main.report())).toEqual(["hub", "a", "main"]);
    expect(namesIn(main.report({ scope: "graph" }))).toEqual([
      "hub",
      "a",
      "main",
      "b",
      "extra",
      "merge",
      "side",
    ]);
    for (const pipe of [hub, main, side]) expect(pipe.report({ scope: "graph" }).undelivered).toBe(4);
  });

  test("a bound report that is used as a callback ignores the value that it is called with", async () => {
    const hub = BroadcastPipe.new<number>({ name: "hub" });
    const [a] = [hub.branch({ name: "a" }), hub.branch({ name: "b" })];
    await a.close();
    const reports = ["SIGUSR2", 3, null].map(a.report.bind(a));
    expect(reports.map(namesIn)).toEqual([
      ["hub", "a"],
      ["hub", "a"],
      ["hub", "a"],
    ]);
  });

  test("adds up what is unread at every end, and refuses an unknown scope", async () => {
    const hub = BroadcastPipe.new<number>();
    const [a] = [hub.branch(), hub.branch()];
    await hub.inChan.send(1);
    await a.close();
    expect([a.report().unread, a.report({ scope: "graph" }).unread]).toEqual([1, 2]);
    expect(() => a.report({ scope: "all" as never })).toThrow(
      'scope must be one of "chain", "graph", got "all"',
    );
  });
});

describe("when a stalled branch is aborted", () => {
  async function stalled(signal?: AbortSignal) {
    const queue = BufferPipe.new<number>(100, quiet);
    const hub = BroadcastPipe.newWithPipeline(queue, quiet);
    const stuck = hub.branch({ ...quiet, signal });
    const other = NullConsumePipe.newWithPipeline(hub.branch(quiet), { ...quiet, signal });
    for (let n = 0; n < 50; n++) await queue.inChan.send(n);
    await settle();
    return { stuck, other };
  }

  test("together with the others, its chain's report has every item", async () => {
    const { stuck, other } = await stalled();
    await Promise.all([stuck.abort(), other.abort()]);
    expect(stuck.report().undelivered).toBe(50);
  });

  test("by a signal that the others share, its chain's report has every item", async () => {
    const stop = new AbortController();
    const { stuck, other } = await stalled(stop.signal);
    stop.abort();
    await Promise.allSettled([stuck.done, other.done]);
    expect(stuck.report().undelivered).toBe(50);
  });

  test("alone, the others get what it held back", async () => {
    const { stuck, other } = await stalled();
    await stuck.abort();
    await settle();
    expect(other.stats().processed).toBe(50);
    await other.abort();
  });
});
