import { once } from "node:events";
import { gzipSync } from "node:zlib";
import { chunk, chunksOf, gelf, packetOf } from "@gopipes/test-support/gelf";
import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { type ChunkLoss, createDecoder, type Format, GelfChunks } from "../src/index.js";

function rig(format: Format = "gelf") {
  const losses: ChunkLoss[] = [];
  const chunks = new GelfChunks((loss) => losses.push(loss));
  const decode = createDecoder({ format, chunks });
  const send = (...packet: Parameters<typeof packetOf>) =>
    decode(packetOf(...packet)).map((item) => ("message" in item ? item.message : item.format));
  return {
    chunks,
    losses,
    send,
    lost: () => losses.map(({ reason, chunks }) => `${reason} ${chunks.length}`),
  };
}

const [first, second] = chunksOf(gelf("up"), 2) as [Buffer, Buffer];

test("in any order and with any repeats, each chunk is in one event or one loss", () => {
  const message = fc.record({
    count: fc.oneof(fc.integer({ min: 1, max: 5 }), fc.constant(128)),
    zip: fc.boolean(),
    cut: fc.boolean(),
  });
  const traffic = fc.array(message, { maxLength: 4 }).chain((messages) => {
    const sent = messages.map(({ count, zip, cut }, id) =>
      chunksOf(zip ? gzipSync(gelf(`m${id}`)) : gelf(`m${id}`), count, id).slice(cut ? 1 : 0),
    );
    const shuffled = fc
      .subarray(sent.flat())
      .chain((repeats) =>
        fc.shuffledSubarray([...sent.flat(), ...repeats], { minLength: sent.flat().length + repeats.length }),
      );
    return fc.tuple(fc.constant(messages), shuffled, fc.constantFrom<Format>("gelf", "auto"));
  });
  fc.assert(
    fc.property(traffic, ([messages, datagrams, format]) => {
      const { chunks, send, lost } = rig(format);
      const events = datagrams.flatMap((data) => send(data));
      chunks.end();
      expect(events.map(String).sort()).toEqual(messages.flatMap(({ cut }, id) => (cut ? [] : `m${id}`)));
      expect(lost().sort()).toEqual(
        messages.flatMap(({ cut, count }) => (cut && count > 1 ? `incomplete ${count - 1}` : [])).sort(),
      );
    }),
    { seed: 22, numRuns: runs(200) },
  );
});

test.each([
  [5000, ["up"], []],
  [5001, [], ["expired 1"]],
  [-5001, [], ["expired 1"]],
])("a last chunk after %i ms gives %j", (time, events, losses) => {
  const { send, lost } = rig();
  expect([send(first, 0), send(second, time), lost()]).toEqual([[], events, losses]);
});

test("a message expires with no further datagram, and its loss has the bytes that came", () => {
  const { chunks, send, losses } = rig();
  const slab = Buffer.concat([first, Buffer.alloc(100_000)]);
  send(slab.subarray(0, first.length));
  slab.fill(0);
  chunks.expire(5001);
  const { data } = losses[0]!.chunks[0]!;
  expect([Buffer.from(data), data.buffer.byteLength, chunks.waiting]).toEqual([first, first.length, 0]);
});

test("a repeat is known for five seconds after its message", () => {
  const { chunks, send } = rig();
  expect([send(first), send(second, 4000), send(first, 9000), send(second, 9000)].flat()).toEqual(["up"]);
  expect(chunks.waiting).toBe(0);
  expect([send(first, 9001), send(second, 9001)].flat()).toEqual(["up"]);
});

test("senders that use one id are kept apart", () => {
  const { send } = rig();
  expect([send(first), send(second, 0, "192.0.2.8"), send(second, 0, "192.0.2.9", 515)].flat()).toEqual([]);
  expect(send(second)).toEqual(["up"]);
});

test("an id that is used again starts a new message", () => {
  const { send, lost } = rig();
  const named = (host: string) => chunksOf(gelf(host, { version: host }), 2);
  expect([first, ...named("a"), ...named("b")].flatMap((data) => send(data))).toEqual(["a", "b"]);
  expect(lost()).toEqual(["conflict 1"]);
});

test("a chunk that disagrees about the count spoils nothing, and is a loss of its own", () => {
  const { chunks, send, lost } = rig();
  expect([first, chunk(1, 1, 3, "x"), second].flatMap((data) => send(data))).toEqual(["up"]);
  chunks.expire(6000);
  expect(lost()).toEqual(["expired 1"]);
});

test.each([
  ["small", 0, 5000, 4096],
  ["large", 60_000, 200, 155],
])("one host's flood of %s chunks pushes out only its own", (_, size, count, most) => {
  const { chunks, send, lost } = rig();
  send(first);
  for (let id = 0; id < count; id++) send(chunk(id, 0, 2, Buffer.alloc(size)), 0, "192.0.2.66", id);
  expect([chunks.waiting, lost()]).toEqual([most + 1, Array(count - most).fill("overflow 1")]);
  expect(send(second)).toEqual(["up"]);
});

test.each([
  ["small", 0, 17_000, 16_384],
  ["large", 60_000, 700, 623],
])("a flood of %s chunks from many hosts is bounded too", (_, size, count, most) => {
  const { chunks, send, losses } = rig();
  for (let id = 0; id < count; id++) send(chunk(id, 0, 2, Buffer.alloc(size)), 0, `host${id}`);
  expect([chunks.waiting, losses.length]).toEqual([most, count - most]);
});

test("the largest chunks can all wait, and their message is then refused", () => {
  const { send, lost } = rig();
  const events = chunksOf(Buffer.alloc(128 * 65_000), 128).flatMap((data) => send(data));
  expect([events, lost()]).toEqual([["(8320000 bytes: the message is larger than 2 MiB)"], []]);
});

test("a decoder that was given no chunks warns of a loss", async () => {
  const decode = createDecoder();
  decode(packetOf(first));
  decode(packetOf(second, 6000));
  const [warning] = await once(process, "warning");
  expect(warning.message).toContain("A GELF chunk was dropped (expired)");
});

test("bad arguments are named", () => {
  expect(() => createDecoder({ chunks: JSON.parse("5") })).toThrow("chunks must be a GelfChunks, got 5");
  expect(() => new GelfChunks(JSON.parse("5"))).toThrow("GelfChunks onLoss must be a function, got 5");
  expect(() => new GelfChunks().add(packetOf(gelf("up")), 0)).toThrow("GelfChunks takes only chunks");
});
