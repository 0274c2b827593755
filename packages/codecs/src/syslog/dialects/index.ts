// To add a dialect: write its steps in a file here, put it in one of these lists, and give it a table in
// test/dialects/. The first that fits wins, so the more particular ones come first.
import * as aix from "./aix.js";
import * as cisco from "./cisco.js";
import type { Dialect } from "./dialect.js";
import * as f5 from "./f5.js";
import * as hosts from "./hosts.js";
import { netScaler } from "./netscaler.js";
import { firewallPairs } from "./pairs.js";
import * as rfc5424 from "./rfc5424.js";
import * as tags from "./tags.js";
import * as undated from "./undated.js";
import * as unifi from "./unifi.js";

/** Tried after a priority that no standard time stamp follows. */
export const AFTER_PRIORITY: readonly Dialect[] = [
  cisco.ios,
  cisco.iosBareHost,
  cisco.iosXr,
  cisco.wirelessController,
  cisco.uptime,
  cisco.counterAlone,
  cisco.firewall,
  firewallPairs,
  netScaler,
  rfc5424.earlyVersion,
  rfc5424.otherVersion,
  rfc5424.versionBeforeOldHeader,
  aix.forwarded,
  unifi.accessPoint,
  undated.tagAlone,
  undated.hostAndTag,
];

/** Tried after a time like `2026-05-11 09:30:00,123`, which is Python's `asctime` and is seldom before a host. */
export const AFTER_PYTHON_TIME: readonly Dialect[] = [undated.tagAlone, undated.likelyHostAndTag];

/** Tried after any other standard time stamp, unless the usual `host app[pid]: `, or most of it, follows it. */
export const AFTER_TIME: readonly Dialect[] = [
  aix.forwarded,
  aix.forwardedShort,
  aix.facilityAndLevel,
  hosts.zoneAlone,
  hosts.doubtfulZone,
  cisco.firewall,
  cisco.unknownZone,
  cisco.hostBeforeCode,
  f5.bigIp,
  unifi.accessPoint,
  unifi.gateway,
  firewallPairs,
  rfc5424.noVersion,
  hosts.oddHost,
  hosts.oddHostBeforeSpacedTag,
  hosts.chainedHost,
  hosts.bracketedHost,
  hosts.hostAlone,
  tags.spacedProgram,
  tags.looseProgram,
];
