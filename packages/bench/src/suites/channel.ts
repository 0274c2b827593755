import { createRequire } from "node:module";
import { Channel } from "@gopipes/channel";
import { channel as cspChannel } from "@thi.ng/csp";
import { type Suite, throughput } from "../suite.js";
import { Digest } from "../work.js";

const COUNT = 5_000_000;

/** medium has no type declarations. */
const medium = createRequire(import.meta.url)("medium") as {
  chan(capacity?: number): object;
  put(channel: object, value: number): Promise<boolean>;
  take(channel: object): Promise<number>;
};

interface Ends {
  send(value: number): unknown;
  receive(): Promise<number | undefined> | number;
}

async function pass(count: number, ends: Ends): Promise<number> {
  const digest = new Digest();
  const sending = async (): Promise<void> => {
    for (let i = 0; i < count; i++) await ends.send(i);
  };
  const receiving = async (): Promise<void> => {
    for (let i = 0; i < count; i++) digest.add((await ends.receive()) ?? NaN);
  };
  await Promise.all([sending(), receiving()]);
  return digest.value;
}

export function withCapacity(capacity: number): Suite {
  const contender = (make: () => Ends) => () => throughput(COUNT, (count) => pass(count, make()));
  return {
    title: `One channel of capacity ${capacity}, with await on both sides`,
    unit: "million items a second",
    baselines: ["medium", "@thi.ng/csp", "two bare awaits"],
    contenders: {
      gopipes: contender(() => {
        const channel = new Channel<number>(capacity);
        return { send: (value) => channel.send(value), receive: () => channel.receive() };
      }),
      medium: contender(() => {
        const channel = capacity === 0 ? medium.chan() : medium.chan(capacity);
        return { send: (value) => medium.put(channel, value), receive: () => medium.take(channel) };
      }),
      // Its smallest buffer is 1.
      "@thi.ng/csp": contender(() => {
        const channel = cspChannel<number>(Math.max(capacity, 1));
        return { send: (value) => channel.write(value), receive: () => channel.read() };
      }),
      "two bare awaits": contender(() => {
        let next = 0;
        return { send() {}, receive: () => next++ };
      }),
    },
  };
}
