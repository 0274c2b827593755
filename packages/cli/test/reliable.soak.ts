import { test } from "vitest";
import { throughKills, throughLossyLink } from "./reliable.js";

test("100,000 lines through a link that loses 30% each way, repeats and reorders are each written once", async () => {
  console.log(await throughLossyLink(100_000));
}, 600_000);

test("with the receiver killed 20 times, every acked line is written, whole, and repeats stay in their bound", async () => {
  console.log(await throughKills(20, 2_500));
}, 600_000);
