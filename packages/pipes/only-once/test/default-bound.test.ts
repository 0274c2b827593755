import { run } from "@gopipes/testing";
import { expect, test } from "vitest";
import { OnlyOncePipe } from "../src/index.js";

test(
  "with no options and no forget time, it remembers at most a million keys",
  { tags: "large" },
  async () => {
    const once = OnlyOncePipe.new<number>(Infinity);
    const keys = Array.from({ length: 1_000_003 }, (_, n) => n);
    expect((await run(once, keys)).length).toBe(keys.length);
    expect(once.stats()).toMatchObject({ keys: 1_000_000, evicted: 3 });
  },
);
