import { expect, test } from "vitest";
import { checkAddress, familyOf, formatAddress, parseAddress, socketCause, unmapped } from "../src/net.js";

test.each([
  ["logs.example:514", { host: "logs.example", port: 514 }],
  [":0", { host: "", port: 0 }],
  ["[fe80::1%br_lan]:65535", { host: "fe80::1%br_lan", port: 65_535 }],
])("%s is the same address as text and as an object", (text, address) => {
  expect([checkAddress("to", text, 0), checkAddress("to", address, 0)]).toEqual([address, address]);
  expect(formatAddress(parseAddress(text))).toBe(text);
});

test.each([
  ["host:65536", 'to must be HOST:PORT, [IPV6]:PORT or :PORT, with a port from 0 to 65535, got "host:65536"'],
  [514, "to must be HOST:PORT"],
  [null, "to must be HOST:PORT"],
  [{ host: "[::1]", port: 1 }, 'to host must be an IP address or a host name, got "[::1]"'],
  [{ port: 1 }, "to host must be an IP address or a host name, got undefined"],
  ["host:0", "to port must be an integer from 1 to 65535, got 0"],
])("%j is refused, with the argument's name", (address, message) => {
  expect(() => checkAddress("to", address as string, 1)).toThrow(message);
});

test.each([
  ["127.0.0.1", 4],
  ["::1", 6],
  ["fe80::1%br_lan", 6],
  ["fe80::1%", 0],
  ["fe80::1%two words", 0],
  ["127.0.0.1%lo", 0],
  ["localhost", 0],
])("the family of %s is %i", (host, family) => {
  expect(familyOf(host)).toBe(family);
});

test("only an IPv4 address that is spelled as IPv6 is unmapped", () => {
  expect(["::ffff:127.0.0.1", "::ffff:7f00:1", "::1"].map(unmapped)).toEqual([
    "127.0.0.1",
    "::ffff:7f00:1",
    "::1",
  ]);
});

test("a socket's error is put into words if its code is known, and otherwise keeps its message", () => {
  const failure = (code: string) => Object.assign(new Error("bind failed"), { code });
  expect(socketCause(failure("EADDRINUSE"))).toBe("the port is already in use (EADDRINUSE)");
  expect(socketCause(failure("EPIPE"), { EPIPE: "the peer left" })).toBe("the peer left (EPIPE)");
  expect(socketCause(failure("EPIPE"))).toBe("bind failed");
  expect(socketCause(new Error("no code"))).toBe("no code");
});
