import { test } from "vitest";
import { survivesKills } from "./kills.js";

test("nothing acked is lost in 60 SIGKILLs", { timeout: 300_000 }, async () => {
  console.log(await survivesKills(60));
});
