import { expect, test } from "vitest";
import { RoundTrip } from "../src/round-trip.js";

test.each([
  { samples: [], timeout: 1_000 },
  { samples: [200], timeout: 200 + 4 * 100 },
  { samples: [200, 360], timeout: 220 + 4 * 115 },
  { samples: [1], timeout: 51 },
  { samples: [30_000], timeout: 10_000 },
])("round trips of $samples give a timeout of $timeout", ({ samples, timeout }) => {
  const roundTrip = new RoundTrip();
  for (const sample of samples) roundTrip.sample(sample);
  expect(roundTrip.timeout).toBe(timeout);
});

test("a backed-off timeout holds until the next sample", () => {
  const roundTrip = new RoundTrip();
  roundTrip.sample(10);
  const timeouts = [1, 2, 3].map(() => (roundTrip.backOff(300), roundTrip.timeout));
  expect(timeouts).toEqual([120, 240, 300]);
  roundTrip.sample(10);
  expect(roundTrip.timeout).toBe(60);
});
