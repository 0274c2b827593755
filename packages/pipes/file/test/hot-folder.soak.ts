import { test } from "vitest";
import { killHotFolder } from "./kill-hot-folder.js";

test.each([2, 3, 4])(
  "a hot folder killed 100 times (seed %i) loses no file, and leaves none half-written",
  (seed) => killHotFolder({ kills: 100, seed }),
  300_000,
);
