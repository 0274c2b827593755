import { Channel, type ReceiveChannel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { QueuePipe } from "@gopipes/core/author";
import { GeneratorPipe } from "@gopipes/generator";
import { collect, settle } from "@gopipes/testing";
import { expect, test } from "vitest";

/** It loses an item if it is given one that it has no room for. */
class Funnel extends QueuePipe<string> {
  static of(channels: ReceiveChannel<string>[]) {
    return new Funnel(1).borrow(...channels);
  }
  static after(prevs: Pipeline<string>[]) {
    return new Funnel(1).follow(...prevs);
  }
}

const NAMES = ["a", "b", "c"];

function fill(channels: Channel<string>[]) {
  channels.forEach((channel, index) => {
    while (channel.trySend(NAMES[index]!));
    channel.close();
  });
  return channels;
}

const emptyChannels = () => NAMES.map(() => new Channel<string>(2));

test.each<[string, () => Funnel]>([
  ["full channels", () => Funnel.of(fill(emptyChannels()))],
  ["pipes", () => Funnel.after(NAMES.map((name) => GeneratorPipe.from([name, name])))],
])("a pipe takes only what it has room for, in turn, from %s", async (_, make) => {
  const funnel = make();
  await settle();
  expect(funnel.stats()).toMatchObject({ received: 1, dropped: 0 });
  expect((await collect(funnel)).join("")).toBe("abcabc");
});

test("a pipe that one input has filled no longer waits at the others", async () => {
  const channels = emptyChannels();
  const funnel = Funnel.of(channels);
  await settle();
  fill(channels);
  expect(funnel.stats()).toMatchObject({ received: 1, dropped: 0 });
  expect((await collect(funnel)).join("")).toBe("abcabca");
});
