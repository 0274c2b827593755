import { createSocket } from "node:dgram";
import { getEventListeners, once } from "node:events";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Channel, ChannelClosedError } from "../src/index.js";

afterEach(() => void vi.useRealTimers());

async function drain<T>(channel: AsyncIterable<T>) {
  const values: T[] = [];
  for await (const value of channel) values.push(value);
  return values;
}

describe("sending and receiving", () => {
  test("an unbuffered send waits for its receiver", async () => {
    const channel = new Channel<number>();
    expect(channel.trySend(1)).toBe(false);
    const sent = vi.fn();
    const sending = channel.send(2).then(sent);
    await new Promise(setImmediate);
    expect(sent).not.toHaveBeenCalled();
    expect(await channel.receive()).toBe(2);
    await sending;
  });

  test("null, undefined and 0 pass through receive and iteration", async () => {
    const values = [null, undefined, 0, false, ""];
    const channel = new Channel<unknown>(Infinity);
    for (const value of [...values, ...values]) channel.trySend(value);
    channel.close();
    for (const value of values) expect(await channel.receive()).toBe(value);
    expect(await drain(channel)).toEqual(values);
  });

  test("a promise arrives unawaited through next()", async () => {
    const channel = new Channel<Promise<number>>(1);
    const promise = Promise.resolve(1);
    channel.trySend(promise);
    expect((await channel.next()).value).toBe(promise);
  });

  test("waiters are served, and answered, in the order they came", async () => {
    const channel = new Channel<number>();
    const heard: number[][] = [];
    const count = 50_000;
    const all = Array.from({ length: count }, (_, i) =>
      channel.receive().then((value) => heard.push([i, value])),
    );
    for (let i = 0; i < count; i++) channel.trySend(i);
    await Promise.all(all);
    expect(heard.filter(([receiver, value], i) => receiver !== i || value !== i)).toEqual([]);
  });

  test(
    "a million buffered values, and the senders that wait behind them, drain in order",
    { tags: "large" },
    async () => {
      const channel = new Channel<number>(1_000_000);
      for (let i = 0; i < 1_000_000; i++) channel.trySend(i);
      for (let i = 1_000_000; i < 1_200_000; i++) void channel.send(i);
      channel.close();
      let inOrder = 0;
      while (channel.tryReceive()?.value === inOrder) inOrder++;
      expect(inOrder).toBe(1_200_000);
    },
  );

  test.each([-1, 1.5, NaN, "2"])("a capacity of %j is refused", (capacity) => {
    expect(() => new Channel(capacity as number)).toThrow("Channel capacity must be an integer of 0 or more");
  });
});

describe("closing", () => {
  test("sends that wait at close() are delivered, and a later one rejects", async () => {
    const channel = new Channel<number>(1);
    const sends = [1, 2, 3].map((n) => channel.send(n));
    channel.close();
    await expect(channel.send(4)).rejects.toBeInstanceOf(ChannelClosedError);
    expect(channel.trySend(4)).toBe(false);
    expect(await drain(channel)).toEqual([1, 2, 3]);
    await Promise.all(sends);
    await expect(channel.receive()).rejects.toBeInstanceOf(ChannelClosedError);
  });

  test("an error comes behind the values, and a second close changes nothing", async () => {
    const channel = new Channel<number>(1);
    const error = new Error("broken");
    channel.trySend(1);
    channel.close(error);
    channel.close();
    expect(await channel.receive()).toBe(1);
    await expect(channel.receive()).rejects.toBe(error);
    await expect(drain(channel)).rejects.toBe(error);
    expect(() => channel.tryReceive()).toThrow(error);
  });

  test("cancel() returns the buffer, and leaves waiting values with their senders", async () => {
    const channel = new Channel<number>(2);
    const sends = Promise.allSettled([1, 2, 3].map((n) => channel.send(n)));
    expect(channel.cancel("enough")).toEqual([1, 2]);
    expect((await sends)[2]).toMatchObject({ reason: { name: "ChannelClosedError", cause: "enough" } });
    expect(await channel.next()).toEqual({ done: true, value: undefined });
  });

  test("break leaves the channel open, and no receiver behind", async () => {
    const channel = new Channel<number>();
    void channel.send(1);
    for await (const value of channel) if (value === 1) break;
    expect(channel.closed).toBe(false);

    const iterator = channel[Symbol.asyncIterator]();
    const pending = iterator.next();
    await iterator.return?.();
    expect(await pending).toEqual({ done: true, value: undefined });
    expect(channel.trySend(2)).toBe(false);
  });
});

describe("aborting", () => {
  test.each(["send first", "abort first"])(
    "a send and its receiver's abort in one tick, %s",
    async (order) => {
      const channel = new Channel<string>(1);
      const controller = new AbortController();
      const receiving = channel.receive({ signal: controller.signal }).catch((reason: unknown) => reason);
      const acts = [() => channel.trySend("value"), () => controller.abort("aborted")];
      for (const act of order === "send first" ? acts : acts.reverse()) act();
      expect([await receiving, channel.length]).toEqual(
        order === "send first" ? ["value", 0] : ["aborted", 1],
      );
      expect(getEventListeners(controller.signal, "abort")).toEqual([]);
    },
  );

  test("an operation with an aborted signal does nothing, even if it could", async () => {
    const channel = new Channel<number>(2);
    const signal = AbortSignal.abort("no");
    channel.trySend(1);
    await expect(channel.send(2, { signal })).rejects.toBe("no");
    await expect(channel.receive({ signal })).rejects.toBe("no");
    expect(channel.cancel()).toEqual([1]);
  });
});

describe("overflow", () => {
  test.each([
    ["drop-oldest", [3, 4], [1, 2]],
    ["drop-newest", [1, 2], [3, 4]],
  ] as const)("%s keeps %j and reports %j", async (overflow, kept, lost) => {
    const dropped: number[] = [];
    const channel = new Channel<number>(2, { overflow, onDrop: (value) => dropped.push(value) });
    for (const n of [1, 2, 3, 4]) await channel.send(n);
    expect([channel.cancel(), dropped]).toEqual([kept, lost]);
  });

  test("with no onDrop, the first drop gives a warning", () => {
    using warnings = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    const channel = new Channel<number>(0, { overflow: "drop-newest" });
    for (const n of [1, 2]) channel.trySend(n);
    expect(warnings).toHaveBeenCalledExactlyOnceWith(
      expect.stringContaining("drop-newest"),
      expect.anything(),
    );
  });

  test("drop-oldest needs a buffer", () => {
    expect(() => new Channel(0, { overflow: "drop-oldest" })).toThrow('1 or more with "drop-oldest", got 0');
  });
});

describe("two loops that ping-pong for ever", () => {
  async function pingPongUntil(event: Promise<unknown>, send = (to: Channel<number>): unknown => to.send(0)) {
    const [ping, pong] = [new Channel<number>(1), new Channel<number>(1)];
    const play = async (from: Channel<number>, to: Channel<number>) => {
      let rounds = 0;
      for (; !(await from.next()).done && !to.closed; rounds++) await send(to);
      return rounds;
    };
    const rounds = Promise.all([play(ping, pong), play(pong, ping)]);
    ping.trySend(0);
    await event;
    ping.close();
    pong.close();
    expect((await rounds)[0]).toBeGreaterThan(0);
  }

  test("let a timer fire", () => pingPongUntil(new Promise((resolve) => setTimeout(resolve, 20))));

  test("let a timer fire when only their receives wait", () =>
    pingPongUntil(new Promise((resolve) => setTimeout(resolve, 20)), (to) => to.trySend(0)));

  test("let a datagram in, even under fake timers", async () => {
    const socket = createSocket("udp4").bind(0, "127.0.0.1");
    await once(socket, "listening");
    vi.useFakeTimers();
    socket.send("hello", socket.address().port, "127.0.0.1");
    await pingPongUntil(once(socket, "message"));
    socket.close();
  });
});
