import { expect, test } from "vitest";
import { Channel } from "../src/index.js";

const END = { done: true, value: undefined };

test("an iterator that has given its first value can go on in a for await", async () => {
  const channel = new Channel<string>(3);
  for (const line of ["header", "a", "b"]) channel.trySend(line);
  channel.close();
  const lines = channel[Symbol.asyncIterator]();
  await lines.next();
  const rest: string[] = [];
  for await (const line of lines) rest.push(line);
  expect(rest).toEqual(["a", "b"]);
});

test("an iterator that has been left, once or twice, takes no more values", async () => {
  const channel = new Channel<string>(1);
  channel.trySend("kept");
  const values = channel[Symbol.asyncIterator]();
  expect([await values.return?.(), await values.return?.(), await values.next()]).toEqual([END, END, END]);
  expect([channel.length, channel.capacity]).toEqual([1, 1]);
});
