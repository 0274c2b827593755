import { expect, test } from "vitest";
import { isDiskFull } from "../src/author.js";

test.each([
  [{ code: "ENOSPC" }, true],
  [{ code: "EDQUOT" }, true],
  [{ code: "EIO" }, false],
  [null, false],
])("whether %j means that there is no room: %s", (error, full) => {
  expect(isDiskFull(error)).toBe(full);
});
