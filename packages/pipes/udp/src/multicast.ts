// The `multicast` option: what it may say, and what that means for one endpoint.
import { type NetworkInterfaceInfo, networkInterfaces } from "node:os";
import {
  checkBoolean,
  checkInteger,
  checkText,
  type OptionNames,
  printable,
  refuse,
  shown,
  warnOfUnknownOptions,
} from "@gopipes/core/author";
import { familyOf, unmapped } from "@gopipes/core/net";
import { canonical, isGroup, isWildcard } from "./address.js";

export interface MulticastOptions {
  /** The groups to join, all IPv4 or all IPv6. The default is none, or the group that `listen` names. */
  readonly groups?: readonly string[] | undefined;
  /** Where to join and send: an interface's name, or one of its addresses. By default, the routes decide. */
  readonly interface?: string | undefined;
  /** The time to live of what is sent to a group, from 0 to 255. The default is 1, which no router passes on. */
  readonly ttl?: number | undefined;
  /** Whether members on this machine hear what is sent to a group. The default is `true`. */
  readonly loopback?: boolean | undefined;
}

export interface Multicast {
  readonly groups: readonly string[];
  /** What a server on all interfaces binds. `dgram` sets a socket's multicast options for one IP version only. */
  readonly wildcard: "0.0.0.0" | "::";
  readonly interface: Interface | undefined;
  readonly ttl: number;
  readonly loopback: boolean;
}

const MULTICAST: OptionNames<MulticastOptions> = { groups: true, interface: true, ttl: true, loopback: true };

export interface Interface {
  readonly name: string;
  /** How `dgram` names it to an IPv4 socket, and to an IPv6 one. */
  readonly ipv4: string | undefined;
  readonly zone: string;
}

/** `host` is the endpoint's: the one to listen on, or else the one to connect to. */
export function checkMulticast(options: MulticastOptions, host: string, listens: boolean): Multicast {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    refuse("UDPPipe multicast", "an object such as { groups }", options);
  warnOfUnknownOptions("UDPPipe multicast", options, MULTICAST);
  const [ip = "", zone] = unmapped(host).split("%");
  const {
    groups: asked = listens && isGroup(ip) ? [ip] : [],
    interface: place = zone,
    ttl = 1,
    loopback = true,
  } = options;
  const groups = checkGroups(asked);
  for (const group of groups) {
    if (!listens) refuse("UDPPipe multicast.groups", "empty for a socket that connects", group);
    if (!hears(ip, group)) {
      const wildcard = familyOf(group) === 6 ? "[::]" : "0.0.0.0";
      refuse("UDPPipe listen", `a port alone, or on ${wildcard}, to hear the group ${group}`, host);
    }
  }
  const chosen = place === undefined ? place : findInterface(place);
  return {
    groups,
    wildcard: familyOf(groups[0] ?? place ?? "") === 6 ? "::" : "0.0.0.0",
    interface: chosen,
    ttl: checkInteger("UDPPipe multicast.ttl", ttl, { min: 0, max: 255 }),
    loopback: checkBoolean("UDPPipe multicast.loopback", loopback),
  };
}

function checkGroups(groups: readonly string[]): string[] {
  const name = "UDPPipe multicast.groups";
  if (!Array.isArray(groups)) refuse(name, "an array of addresses", groups);
  for (const group of groups) {
    if (typeof group !== "string" || !isGroup(group) || group.includes("%"))
      refuse(name, "addresses in 224.0.0.0/4 or ff00::/8, with no port or zone", group);
    if (familyOf(group) !== familyOf(groups[0]))
      refuse(name, `of one IP version, that of ${shown(groups[0])} (open a pipe for each)`, group);
  }
  return [...new Set(groups.map(canonical))];
}

/** A socket that is bound to any other address could join the group, and would then hear nothing of it. */
function hears(ip: string, group: string): boolean {
  return ip === "" || (familyOf(ip) === familyOf(group) && (isWildcard(ip) || canonical(ip) === group));
}

/** Looked up here, since `dgram` takes an IPv6 zone that it does not know for "any interface". */
function findInterface(place: string): Interface {
  const argument = "UDPPipe multicast.interface";
  const [ip = "", zone] = checkText(argument, place).split("%");
  const all = Object.entries(networkInterfaces());
  for (const [name, addresses = []] of all) {
    const own = zoneOf(name, addresses, process.platform);
    const named = addresses.find(({ address }) => canonical(address) === canonical(ip));
    if (place !== name && place !== own && !(named && (zone ?? own) === own)) continue;
    const ipv4 = named?.family === "IPv4" ? named : addresses.find(({ family }) => family === "IPv4");
    return { name, ipv4: ipv4?.address, zone: own };
  }
  const names = printable(all.map(([name]) => name).join(", "));
  return refuse(argument, `the name or an address of an interface that is up (${names})`, place);
}

/** Windows numbers its zones. */
export function zoneOf(
  name: string,
  addresses: readonly NetworkInterfaceInfo[],
  platform: NodeJS.Platform,
): string {
  return platform === "win32" ? String(addresses.find(({ scopeid }) => scopeid)?.scopeid) : name;
}
