import { Writable } from "node:stream";
import { Channel } from "@gopipes/channel";
import { ConsumePipe } from "@gopipes/null-consume";
import { collect, settle, TrackedSource } from "@gopipes/testing";
import { describe, expect, test } from "vitest";
import { Stream, type StreamDestination } from "../src/index.js";
import { boom, endless, failAt } from "./kinds.js";

type Write = (n: number) => Promise<unknown>;
type State = () => Promise<unknown>;

/** Each with a way to learn how it was ended: `"ended"`, or the error. */
const OWNED: Record<string, (write: Write) => [StreamDestination<number>, State]> = {
  pipe(write) {
    const pipe = ConsumePipe.new(write, { onError: "fail" });
    return [
      pipe,
      () =>
        pipe.done.then(
          () => "ended",
          (error) => error,
        ),
    ];
  },
  "Node stream"(write) {
    const stream = new Writable({
      objectMode: true,
      write: (n, _, done) => void write(n).then(() => done(), done),
    });
    return [stream, async () => stream.errored ?? (stream.writableFinished && "ended")];
  },
  "Web stream"(write) {
    let state: unknown;
    const stream = new WritableStream<number>({
      write: (n) => write(n).then(() => {}),
      close: () => void (state = "ended"),
      abort: (reason) => void (state = reason),
    });
    return [stream, () => settle().then(() => state)];
  },
};

const ALL = { ...OWNED, function: (write: Write) => [write] as const };

describe.each(Object.entries(OWNED))("a %s", (_, open) => {
  test("gets every item, and is ended and waited for", async () => {
    const written: number[] = [];
    const [destination, state] = open((n) => settle().then(() => written.push(n)));
    await Stream.from([1, 2, 3]).into(destination);
    expect(written).toEqual([1, 2, 3]);
    expect(await state()).toBe("ended");
  });

  test("is told of the stream's failure", async () => {
    const [destination, state] = open(async () => {});
    await expect(Stream.from([1, 2]).map(failAt(2)).into(destination)).rejects.toBe(boom);
    expect(await state()).toBe(boom);
  });
});

describe.each(Object.entries(ALL))("a %s", (_, open) => {
  test("that fails fails the stream, and closes its source", async () => {
    const { numbers, seen } = endless();
    await expect(Stream.from(numbers).into(open(async (n) => failAt(3)(n))[0])).rejects.toBe(boom);
    expect(seen.closed).toBe(true);
  });

  test("that fails fails the others too", async () => {
    const { numbers, seen } = endless();
    const [other, state] = OWNED["Node stream"]!(async () => {});
    await expect(Stream.from(numbers).into(other, open(async (n) => failAt(3)(n))[0])).rejects.toBe(boom);
    expect([seen.closed, await state()]).toEqual([true, boom]);
  });

  test("that stalls holds the source back, acks nothing, and can be aborted", async () => {
    const source = TrackedSource.from(Array(100).keys());
    const stream = Stream.from(source);
    const writing = stream.into(open(() => new Promise(() => {}))[0]);
    await settle();
    expect(source.outcomes.length).toBeLessThan(20);
    void stream.abort(boom);
    await expect(writing).rejects.toBe(boom);
    expect(new Set(source.outcomes.map(String))).toEqual(new Set(["nak"]));
  });
});

test.each(["has ended", "is idle"])(
  "a pipe that is aborted fails a stream whose source %s",
  async (state) => {
    const channel = new Channel<number>(1);
    channel.trySend(1);
    if (state === "has ended") channel.close();
    const pipe = ConsumePipe.new<number>(() => new Promise(() => {}));
    const writing = Stream.from(channel).into(pipe);
    await settle();
    void pipe.abort(boom);
    await expect(writing).rejects.toBe(boom);
  },
);

test("a channel gets every item, and stays open", async () => {
  const channel = new Channel<number>();
  const received = collect(channel, 3);
  await Stream.from([1, 2, 3]).into(channel);
  expect([await received, channel.closed]).toEqual([[1, 2, 3], false]);
});

test("a channel that is closed fails the stream", async () => {
  const channel = new Channel<number>();
  channel.close();
  await expect(Stream.from([1]).into(channel)).rejects.toThrow("closed");
});

test("a Node stream that is destroyed fails the stream, even before it starts", async () => {
  const stream = new Writable({ objectMode: true, write() {} });
  const writing = Stream.from([1]).into(stream);
  stream.destroy();
  await expect(writing).rejects.toThrow("closed early");
  for (const items of [[1], []])
    await expect(Stream.from(items).into(new Writable({ objectMode: true }).destroy())).rejects.toThrow(
      /destroyed|closed early/,
    );
});

test("an item that a Node stream cannot take fails the stream", async () => {
  const bytes = new Writable({ write: (_, __, done) => done() });
  await expect(Stream.from([1]).into(bytes)).rejects.toMatchObject({ code: "ERR_INVALID_ARG_TYPE" });
});

test("several destinations each get every item, which is acked when all have it", async () => {
  const source = TrackedSource.from([1, 2]);
  const channel = new Channel<number>();
  const called: number[] = [];
  const writing = Stream.from(source).into(channel, (n) => called.push(n));
  await settle();
  expect(source.outcomes.flat()).toEqual([]);
  expect(await collect(channel, 2)).toEqual([1, 2]);
  await writing;
  expect([called, source.outcomes]).toEqual([
    [1, 2],
    [["ack"], ["ack"]],
  ]);
});
