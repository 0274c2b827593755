import { BufferPipe } from "@gopipes/buffer";
import { ConverterPipe } from "@gopipes/converter";
import { NullConsumePipe } from "@gopipes/null-consume";
import { verdictAt } from "@gopipes/test-support/verdict";
import { VirtualClock } from "@gopipes/testing";
import { expect, test } from "vitest";
import { named, service, watch } from "./rig.js";

const DROPS = { overflow: "drop-oldest" } as const;
const AWAY = "is waiting for a connection, and passes nothing.";

/** Runs a service for ten seconds, with all its outputs but `file` away. */
async function outage(outputs: Parameters<typeof service>[0], room?: number) {
  const rig = await service({ file: {}, ...outputs });
  for (const peer of rig.peers.slice(1)) peer.leave(room);
  await rig.flow(10);
  const marked = async (metric: string) =>
    (await rig.scrape()).flatMap((line) => new RegExp(`^${metric}{stage="(.*)"} 1$`).exec(line)?.[1] ?? []);
  return { ...rig, marked, verdict: await verdictAt(rig.server.url) };
}

test("a dead output that holds the others back is named, with what it waits for", async () => {
  const { verdict, marked } = await outage({ logs: {} });
  expect(verdict).toBe(`logs is holding the chain up It ${AWAY} 99 items wait behind it.`);
  expect(await marked("gopipes_holding_up")).toEqual(["logs"]);
  expect(await marked("gopipes_away")).toEqual(["logs"]);
});

test("two dead outputs are both named, and what waits for them is counted once", async () => {
  const { verdict, marked } = await outage({ logs: {}, store: {} });
  expect(verdict).toBe(
    `logs and store are holding the chain up logs ${AWAY} store ${AWAY} 99 items wait behind them.`,
  );
  expect(await marked("gopipes_holding_up")).toEqual(["logs", "store"]);
});

test("an output that drops is away and dropping, and holds nothing up", async () => {
  const { verdict, marked } = await outage({ logs: DROPS });
  expect(verdict).toBe(
    `logs is away and dropping It ${AWAY} 5 items wait behind it. Its queue drops what does not fit, ` +
      "so the chain need not wait for it. Losing 10 a second at queue for logs.",
  );
  expect(await marked("gopipes_holding_up")).toEqual([]);
  expect(await marked("gopipes_away")).toEqual(["logs"]);
});

test("beside an output that holds the chain up, one that would drop is only away", async () => {
  const { verdict, marked } = await outage({ spare: DROPS, logs: {} });
  expect(verdict).toMatch(/^logs is holding the chain up .* spare is away\. .* drops once it is full/);
  expect(await marked("gopipes_holding_up")).toEqual(["logs"]);
});

test("while its queue has room, a dead output is away, and the others go on", async () => {
  const { verdict } = await outage({ logs: { size: 1000 } });
  expect(verdict).toBe(`logs is away It ${AWAY} 99 items wait behind it. The other branches go on for now.`);
});

test("an output is away even while it has room for all itself", async () => {
  const { verdict } = await outage({ logs: {} }, 1000);
  expect(verdict).toBe(`logs is away It ${AWAY} It holds 100 items.`);
});

test("once the output is back, nothing is named", async () => {
  const { peers, flow, server, marked } = await outage({ logs: {}, spare: DROPS });
  for (const peer of peers) peer.comeBack();
  await flow(8);
  expect(await verdictAt(server.url)).not.toMatch(/logs|spare/);
  expect(await marked("gopipes_away")).toEqual([]);
});

test("of many dead outputs, four are named at the top", async () => {
  const { verdict } = await outage(Object.fromEntries("abcdef".split("").map((name) => [name, DROPS])));
  expect(verdict).toMatch(
    /^6 stages are away and dropping a is .* d is .* mark 2 more\. .*, and at 2 more\.$/,
  );
});

test.each([
  ["that a queue waits for", {}, 3],
  ["with room for a thousand items", { concurrency: 2, key: () => "one" }, 8],
])("a slow async stage %s is named as soon as its backlog grows", async (_, options, seconds) => {
  const time = new VirtualClock();
  const queue = BufferPipe.new<number>(1000, named("queue"));
  const work = (n: number) => new Promise((resolve) => time.setTimer(() => resolve(n), 200));
  const slow = ConverterPipe.newWithPipeline(queue, work, { ...named("slow"), ...options });
  const { server, clock } = await watch(NullConsumePipe.newWithPipeline(slow));
  for (let second = 0; second < seconds; second++) {
    for (let n = 0; n < 10; n++) await queue.inChan.send(n);
    await time.advance(1000);
    await clock.advance(1000);
  }
  expect(await verdictAt(server.url)).toMatch(
    /^slow is falling behind It is busy with its work, and passes 5 a/,
  );
});
