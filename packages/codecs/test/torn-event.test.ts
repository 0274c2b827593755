import { expect, test } from "vitest";
import { formatEvent, isTornEvent } from "../src/index.js";

test("every beginning of an event's line is torn, and the whole line is not", () => {
  const line = formatEvent({ message: 'a "}" é', data: { n: [1, 2] } });
  const beginnings = Array.from(line, (_, length) => line.slice(0, length + 1));
  expect(beginnings.filter((text) => !isTornEvent(text))).toEqual([line]);
});

test.each(["", "a note", "[1,", "{ note"])("%j is someone's own", (text) => {
  expect(isTornEvent(text)).toBe(false);
});
