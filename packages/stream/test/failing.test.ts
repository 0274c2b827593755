import { VirtualClock } from "@gopipes/testing";
import { expect, test } from "vitest";
import { Stream } from "../src/index.js";

test("a worker of mapWith that was still being set up makes no call once another has failed", async () => {
  const clock = new VirtualClock();
  const called: number[] = [];
  let workers = 0;
  const work = async (n: number) => {
    called.push(n);
    await clock.sleep(n === 0 ? 100 : 1);
    if (n === 1) throw new Error("the second");
  };
  const stream = Stream.from(Array(20).keys()).mapWith(() => clock.sleep(workers++ < 2 ? 0 : 50), work, {
    concurrency: 10,
  });
  const failure = stream.drain().catch(String);
  await clock.advance(200);
  expect([await failure, called]).toEqual(["Error: the second", [0, 1]]);
});
