import { expect, test } from "vitest";
import { VirtualClock } from "@gopipes/testing";
import { sending } from "./sending.js";

const STEP = 50;
const range = (count: number) => Array.from({ length: count }, (_, line) => line);

/**
 * Plays a quick receiver that takes `queue` of the lines that arrive in each step, until all are acked.
 * Gives the time that took, and its longest stretch with no ack.
 */
async function serve(link: Awaited<ReturnType<typeof sending>>, queue: number) {
  const { clock, sender, source, arrivals, ack, wait } = link;
  const start = clock.now();
  let [lastAck, stall] = [start, 0];
  for (; sender.stats().held > 0 && clock.now() - start < 20_000; await wait(STEP)) {
    const lines = [...new Set(arrivals())].filter((line) => source.outcomes[line]?.length === 0);
    stall = Math.max(stall, clock.now() - lastAck);
    if (lines.length === 0) continue;
    await ack(...lines.slice(0, queue));
    lastAck = clock.now();
  }
  expect(sender.stats()).toMatchObject({ held: 0, dropped: 0 });
  return { stall, took: clock.now() - start };
}

test.each([
  { lines: 100, queue: 40, maxRetryTime: 250 },
  { lines: 100, queue: 40, maxRetryTime: 1_000 },
])(
  "after a receiver's pause of 7 s, nothing stands still for 3 s: %o",
  async ({ lines, queue, maxRetryTime }) => {
    const link = await sending(lines, { maxRetryTime });
    await link.wait(7_000);
    expect((await serve(link, queue)).stall).toBeLessThan(3_000);
  },
);

test("what a small queue turned away after a pause comes again in bulk, not as a trickle", async () => {
  const link = await sending(400, { maxRetryTime: 250 });
  await link.wait(7_000);
  expect((await serve(link, 100)).took).toBeLessThan(3_000);
});

test("a slow receiver that is restarted gets the rest at once", async () => {
  const link = await sending(100, { maxRetryTime: 250 });
  for (const line of range(50)) {
    await link.wait(100);
    await link.ack(line);
  }
  await link.wait(500);
  link.arrivals();
  expect((await serve(link, Infinity)).took).toBeLessThan(1_000);
});

test("a receiver that always leaves 2 s between acks is soon probed no more", async () => {
  const { sender, ack, wait } = await sending(100);
  const resent: number[] = [];
  for (const line of range(8)) {
    await wait(2_000);
    await ack(line);
    resent.push(sender.stats().resent);
  }
  // The newest line may still follow an earlier probe.
  expect(resent.at(-1)! - resent[3]!).toBeLessThanOrEqual(1);
});

/** Its time can leap, as that of a process which was stopped: every timer is then late. */
class StoppableClock extends VirtualClock {
  stoppedFor = 0;
  override now() {
    return super.now() + this.stoppedFor;
  }
}

test("a sender's own pause is neither silence nor a round trip", async () => {
  const clock = new StoppableClock();
  const { sender, drops, ack, wait } = await sending(50, { expireTime: 5_000, maxRetryTime: 250 }, clock);
  clock.stoppedFor = 60_000;
  await wait(250);
  expect(drops).toEqual([]);
  await ack(...range(49));
  expect(sender.stats().roundTrip).toBeLessThan(1_000);
  await wait(5_001);
  expect(drops).toEqual([expect.stringMatching(/^49 expired/)]);
});
