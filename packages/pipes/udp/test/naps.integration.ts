import { expect, test } from "vitest";
import { Naps } from "../src/naps.js";
import { LOCAL, open } from "./loopback.js";

const MIB = 2 ** 20;

/** The nap that traffic of `rate` datagrams a second settles on. */
function napAt(rate: number, longest: number, bufferSize: number) {
  const naps = new Naps(longest, bufferSize);
  let nap = 0;
  for (let pass = 0, now = 0; pass < 100; pass++) {
    const count = Math.max(Math.round((nap * rate) / 1000), 1);
    naps.note(count, Math.floor((now += nap || 1000 / rate)));
    nap = naps.after(count);
  }
  return nap;
}

test.each([
  { rate: 5000, longest: 1, mib: 8, nap: 0 },
  { rate: 10_000, longest: 1, mib: 8, nap: 1 },
  { rate: 500, longest: 8, mib: 8, nap: 0 },
  { rate: 2000, longest: 8, mib: 8, nap: 8 },
  { rate: 200_000, longest: 8, mib: 8, nap: 3 },
  { rate: 1_000_000, longest: 8, mib: 8, nap: 1 },
  { rate: 5000, longest: 8, mib: 2, nap: 2 },
  { rate: 200_000, longest: 8, mib: 1.9, nap: 0 },
  { rate: 200_000, longest: 0, mib: 8, nap: 0 },
])("$rate a second, with gather $longest and $mib MiB, is left for $nap ms", ({ rate, longest, mib, nap }) =>
  expect(napAt(rate, longest, mib * MIB)).toBe(nap),
);

test("naps end when one has gathered nothing", () => {
  const naps = new Naps(8, 8 * MIB);
  naps.note(40, 0);
  expect([naps.after(40), naps.after(0)]).toEqual([8, 0]);
});

test.each([-1, 0.5, 1001])("a gather of %d is refused", (gather) =>
  expect(open(LOCAL, { gather })).rejects.toThrow(
    `UDPPipe gather must be an integer from 0 to 1000, got ${gather}`,
  ),
);
