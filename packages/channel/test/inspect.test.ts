import { inspect } from "node:util";
import { expect, test } from "vitest";
import { Channel, ticker } from "../src/index.js";

const shown = (value: unknown, depth: number | null = 2) => inspect(value, { breakLength: Infinity, depth });

test("a channel shows its state, and who waits on it", () => {
  const [full, empty] = [new Channel<number>(1), new Channel<number>()];
  for (const value of [1, 2, 3]) void full.send(value);
  void empty.next();
  expect([shown(full), shown(empty, null)]).toEqual([
    "Channel { length: 1, capacity: 1, closed: false, waitingSenders: 2, waitingReceivers: 0 }",
    "Channel { length: 0, capacity: 0, closed: false, waitingSenders: 0, waitingReceivers: 1 }",
  ]);
});

test("a failed channel shows its error", () => {
  const channel = new Channel();
  channel.close("broken");
  expect(shown(channel)).toMatch(/closed: true, .* error: 'broken' }$/);
});

test("a channel that is nested too deep shows only its kind", () => {
  expect(shown({ jobs: new Channel() }, 0)).toBe("{ jobs: [Channel] }");
});

test("a printer that passes no inspect function gets the state", () => {
  const channel = new Channel(3);
  expect(channel[inspect.custom](2, {})).toMatchObject({ length: 0, capacity: 3 });
});

test("a ticker shows its period, and whether it is stopped", () => {
  const ticks = ticker(60_000);
  expect(shown(ticks)).toBe(
    "Ticker { ms: 60000, stopped: false, closed: false, dropped: 0, waitingReceivers: 0 }",
  );
  ticks.stop();
  expect(shown(ticks)).toContain("stopped: true");
});
