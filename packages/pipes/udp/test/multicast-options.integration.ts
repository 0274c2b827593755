// No socket is opened here, so a check that broke could not join a real network's group.
import { type NetworkInterfaceInfo, networkInterfaces } from "node:os";
import { describe, expect, test } from "vitest";
import type { MulticastOptions } from "@gopipes/udp";
import { explained } from "../src/errors.js";
import { zoneOf } from "../src/multicast.js";
import { settingsOf } from "../src/settings.js";
import { onLinux } from "./loopback.js";

const V4 = "239.1.1.1";
const V6 = "ff15::1";

test.each<[string, MulticastOptions, string[], string]>([
  [":1", {}, [], "0.0.0.0"],
  [`${V4}:1`, {}, [V4], "0.0.0.0"],
  ["0.0.0.0:1", { groups: [V4] }, [V4], "0.0.0.0"],
  ["[0::0]:1", { groups: [V6, "FF15:0::0001"] }, [V6], "::"],
  [":1", { interface: "::1" }, [], "::"],
])("a server on %s with %j joins %j, and has the IP version of %s", (listen, multicast, groups, wildcard) => {
  expect(settingsOf({ listen, multicast }).multicast).toMatchObject({
    groups,
    wildcard,
    ttl: 1,
    loopback: true,
  });
});

test("a client of a group does not join it", () => {
  expect(settingsOf({ connect: `${V4}:1`, multicast: {} }).multicast?.groups).toEqual([]);
});

test.each<[object, string]>([
  [{ multicast: null }, "multicast must be an object such as { groups }, got null"],
  [{ multicast: [V4] }, "multicast must be an object such as { groups }, got an array"],
  [{ multicast: { groups: V4 } }, "groups must be an array of addresses"],
  [{ multicast: { groups: ["ff02::1%lo"] } }, "with no port or zone"],
  [{ multicast: { groups: [V4, V6] } }, `of one IP version, that of "${V4}"`],
  [
    { listen: undefined, connect: `${V4}:1`, multicast: { groups: [V4] } },
    "empty for a socket that connects",
  ],
  [{ listen: "127.0.0.1:1", multicast: { groups: [V4] } }, `or on 0.0.0.0, to hear the group ${V4}`],
  [{ listen: "0.0.0.0:1", multicast: { groups: [V6] } }, `or on [::], to hear the group ${V6}`],
  [{ multicast: { interface: "" } }, "interface must be a string that is not empty"],
  [
    { multicast: { interface: "::1%elsewhere" } },
    `that is up (${Object.keys(networkInterfaces()).join(", ")})`,
  ],
  [{ listen: "[::1]:1", broadcast: true }, "broadcast must be false for an IPv6 socket"],
  [{ multicast: { groups: [V6] }, broadcast: true }, "broadcast must be false for an IPv6 socket"],
])("%j is refused", (options, message) => {
  expect(() => settingsOf({ listen: 1, ...options })).toThrow(message);
});

describe("an interface", () => {
  test.runIf(onLinux).each(["lo", "127.0.0.1", "0::1", "::1%lo"])("is found by %s", (place) => {
    expect(settingsOf({ listen: 1, multicast: { interface: place } }).multicast?.interface).toEqual({
      name: "lo",
      ipv4: "127.0.0.1",
      zone: "lo",
    });
  });

  test("has a number for its zone on Windows, and its name elsewhere", () => {
    const addresses = [{}, { scopeid: 0 }, { scopeid: 12 }] as NetworkInterfaceInfo[];
    expect([zoneOf("Wi-Fi", addresses, "win32"), zoneOf("en0", addresses, "darwin")]).toEqual(["12", "en0"]);
  });
});

test.each([
  [V4, {}, true],
  [V4, { interface: "127.0.0.1" }, false],
  ["10.0.0.1", {}, false],
])("with no route to %s and %j, the error advises naming an interface: %s", (host, multicast, advises) => {
  const settings = settingsOf({ listen: 1, multicast });
  const { message } = explained("send to", { host, port: 1 }, { code: "ENETUNREACH" }, settings);
  expect(message.endsWith("Name an interface in the option multicast.interface")).toBe(advises);
});
