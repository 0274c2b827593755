import { getEventListeners } from "node:events";
import { expect, test } from "vitest";
import { Channel, select } from "../src/index.js";

const waits: [string, (signal: AbortSignal) => Promise<unknown>][] = [
  ["send", (signal) => new Channel<number>().send(1, { signal })],
  ["receive", (signal) => new Channel<number>().receive({ signal })],
  ["select", (signal) => select({ never: new Channel<number>() }, { signal })],
];

/** Forwards to `signal`, so its listeners are called on `signal` and not on the wrapper. */
function wrapped(signal: AbortSignal) {
  return new Proxy(signal, {
    get(target, name) {
      const member: unknown = Reflect.get(target, name);
      return typeof member === "function" ? member.bind(target) : member;
    },
  });
}

test.each(waits)("%s refuses a controller in place of its signal", (_, wait) =>
  expect(wait(new AbortController() as never)).rejects.toThrow(
    "signal must be an AbortSignal, got an object",
  ),
);

test.each(waits)("%s is aborted by a signal that wraps another", async (_, wait) => {
  const controller = new AbortController();
  const waiting = wait(wrapped(controller.signal)).catch((reason: unknown) => reason);
  controller.abort("enough");
  expect(getEventListeners(controller.signal, "abort")).toEqual([]);
  expect(await waiting).toBe("enough");
});
