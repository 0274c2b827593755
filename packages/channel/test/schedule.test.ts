import fc from "fast-check";
import { expect, test } from "vitest";
import { Schedule } from "../src/schedule.js";

test("the schedule always gives the earliest entry, however entries are moved and removed", () => {
  const changes = fc.array(fc.tuple(fc.nat(15), fc.option(fc.nat(9))), { size: "large" });
  const property = fc.property(changes, (all) => {
    const entries = Array.from({ length: 16 }, (_, serial) => ({ serial, due: 0, index: -1 }));
    const schedule = new Schedule<(typeof entries)[number]>();
    for (const [serial, due] of all) {
      const entry = entries[serial]!;
      if (due !== null) schedule.set(entry, due);
      else if (entry.index >= 0) schedule.remove(entry);
      expect(schedule.first).toBe(entries.filter(({ index }) => index >= 0).sort((a, b) => a.due - b.due)[0]);
    }
  });
  fc.assert(property, { seed: 20261221 });
});
