import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Status, TRANSITIONS } from "../src/shutdown/status.js";
import { STOPS } from "../src/shutdown/stops.js";

test("a stage cannot skip a phase, or go back to one", () => {
  const status = new Status();
  expect(() => status.moveTo("ended")).toThrow("A stage that is flowing cannot become ended");
  status.moveTo("releasing");
  expect(() => status.moveTo("flowing")).toThrow("A stage that is releasing cannot become flowing");
});

test("the page on the architecture names every phase, and every reason to stop", () => {
  const page = readFileSync(new URL("../../../docs/architecture.md", import.meta.url), "utf8");
  const names = [...Object.keys(TRANSITIONS), ...Object.keys(STOPS)];
  expect(names.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
