import fc from "fast-check";
import { expect, test } from "vitest";
import { frames } from "../src/index.js";
import { decode, SEEDED, sizes } from "./cuts.js";

test("frames come back the same, however they are cut", () => {
  const layout = fc.record({ prefix: fc.integer({ min: 1, max: 4 }), littleEndian: fc.boolean() });
  fc.assert(
    fc.property(layout, fc.array(fc.uint8Array()), sizes, (options, payloads, by) => {
      const codec = frames(options);
      const bytes = Buffer.concat(payloads.map((payload) => Buffer.from(codec.encode(payload))));
      expect(decode(codec, bytes, by)).toEqual(payloads.map((payload) => Buffer.from(payload)));
    }),
    SEEDED,
  );
});

test("the length is four bytes and big-endian, unless the options say otherwise", () => {
  expect(frames().encode(Buffer.of(9))).toEqual(Buffer.of(0, 0, 0, 1, 9));
  expect(frames({ prefix: 2, littleEndian: true }).encode(Buffer.of(9))).toEqual(Buffer.of(1, 0, 9));
});

test("a frame past the limit is refused on its length alone, and passed over", () => {
  const codec = frames({ prefix: 1, maxSize: 2 });
  const refusal = { reason: "too-large", message: "frame 1 has 3 bytes, and the limit is 2" };
  expect(decode(codec, Buffer.of(3))).toMatchObject([refusal]);
  expect(decode(codec, Buffer.of(3, 7, 7, 7, 1, 8), [1])).toMatchObject([refusal, Buffer.of(8)]);
  expect(() => codec.encode(Buffer.alloc(3))).toThrow("at most 2 bytes, got 3");
});

test.each([
  [Buffer.of(0, 0), "frame 1 is cut short: its length lacks 2 bytes"],
  [Buffer.of(0, 0, 0, 5), "frame 1 is cut short: its payload lacks 5 bytes"],
])("a stream that ends inside a frame is an error", (bytes, message) => {
  expect(decode(frames(), bytes)).toMatchObject([{ message }]);
});
