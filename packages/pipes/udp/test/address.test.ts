import { expect, test } from "vitest";
import { formatAddress, KeyablePacket, parseAddress } from "@gopipes/udp";

test.each([
  ["127.0.0.1:5514", "127.0.0.1", 5514],
  ["logs.example:0", "logs.example", 0],
  [":65535", "", 65_535],
  ["[::1]:514", "::1", 514],
  ["[fe80::1%br_lan]:514", "fe80::1%br_lan", 514],
])("%s is read, and written back the same", (text, host, port) => {
  expect(parseAddress(text)).toEqual({ host, port });
  expect(formatAddress({ host, port })).toBe(text);
});

test.each([
  "",
  "514",
  "host",
  "host:",
  "host:65536",
  "host:-1",
  "host:1e3",
  "::1:514",
  "[host]:1",
  "[::1]",
  "a b:1",
  "udp://a:1",
])("%j is refused, with the forms that are accepted", (text) => {
  expect(() => parseAddress(text)).toThrow(
    `An address must be HOST:PORT, [IPV6]:PORT or :PORT, with a port from 0 to 65535, got "${text}"`,
  );
});

test("a KeyablePacket's key is its first 8 bytes, little-endian, wherever they lie in their buffer", () => {
  const data = Uint8Array.of(9, 1, 2, 0, 0, 0, 0, 0, 0x80, 7).subarray(1);
  expect(new KeyablePacket({ data })).toMatchObject({ key: 0x8000_0000_0000_0201n, size: 9, data });
});

test("a packet of under 8 bytes has no key", () => {
  expect(() => new KeyablePacket({ data: new Uint8Array(7) })).toThrow("must be 8 bytes or more, got 7");
});

test("nor has one whose data is text", () => {
  expect(() => new KeyablePacket({ data: "long enough" as never })).toThrow(
    `A packet's data must be a Uint8Array or a Buffer, got "long enough"`,
  );
});
