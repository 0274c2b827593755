import { collect, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { expect, test } from "vitest";
import { RetryPipe } from "../src/index.js";

test("with no options and no acks, it stops taking items at 10,000", async () => {
  const source = TrackedSource.from(Array.from({ length: 10_010 }, (_, n) => n));
  const retry = RetryPipe.newWithPipeline(source, { clock: new VirtualClock() });
  void collect(retry);
  await settle();
  expect(retry.stats()).toMatchObject({ held: 10_000, waitingOn: "acks" });
  await retry.abort();
});
