import { run } from "@gopipes/testing";
import { expect, test } from "vitest";
import { ContainerPipe } from "../src/index.js";

// Deletes that each searched from either end would take some 10¹⁰ steps here, and outlast the test.
test("deleting from the middle of 300,000 items does not search for them", { tags: "large" }, async () => {
  const half = 150_000;
  const container = ContainerPipe.new<string>({ capacity: Infinity });
  for (let n = -half; n <= half; n++) container.inChan.trySend(`job ${n}`);
  expect(container.approxSize).toBe(2 * half + 1);

  for (let n = 1; n < half; n++) {
    await container.delChan.send(`job ${n}`);
    await container.delChan.send(`job ${-n}`);
  }
  expect(await run(container, [])).toEqual([`job ${-half}`, "job 0", `job ${half}`]);
});
