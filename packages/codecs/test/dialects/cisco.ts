import { kept, time, timestamp, whole } from "./rows.js";

const code = "%FAN-5-OK: fan 2";
const asa = "%ASA-6-302013: built";
const counted = (sequenceId, more = {}) => ({ structuredData: { meta: { sequenceId }, ...more } });
const unsynced = { timeQuality: { isSynced: "0" } };
const envd = { app: "envd", procId: "9", message: code };

export default [
  // IOS
  [`<189>904: ${time}: ${code}`, { timestamp, ...counted("904"), message: code }],
  [
    `<189>904: edge-3: 000017: *Sep  8 12:20:30 CEST: ${code}`,
    { timestamp, hostname: "edge-3", ...counted(["904", "000017"], unsynced), message: code },
  ],
  [`<189>904: edge-3 ${time}: ${code}`, { timestamp, hostname: "edge-3", ...counted("904"), message: code }],
  [
    `<189>904: 2001:db8::3: ${time}: ${code}`,
    { timestamp, hostname: "2001:db8::3", ...counted("904"), message: code },
  ],
  [`<189>904: ${time} Lab: ${code}`, { timestamp, ...counted("904"), message: `Lab: ${code}` }],
  [`<189>904: 3w4d: ${code}`, { ...counted("904"), message: `3w4d: ${code}` }],
  [
    `<189>904: edge-3: 17: 2y10w: ${code}`,
    { hostname: "edge-3", ...counted(["904", "17"]), message: `2y10w: ${code}` },
  ],
  [`<189>edge-3: 00:01:07: ${code}`, { hostname: "edge-3", message: `00:01:07: ${code}` }],
  [`<189>904: edge-3: ${code}`, { hostname: "edge-3", ...counted("904"), message: code }],
  whole(code),
  whole("404: no such page"),
  [`<29>backup: ${time} was missed`, { app: "backup", message: `${time} was missed` }],
  // NX-OS
  [`<189>: 2025 ${time} UTC: ${code}`, { timestamp, message: code }],
  [`<189>edge-3: 2025 ${time} UTC: ${code}`, { timestamp, hostname: "edge-3", message: code }],
  [`<189>192.0.2.3: 2025 ${time} UTC: repeated`, { timestamp, hostname: "192.0.2.3", message: "repeated" }],
  [`<189>${time} leaf1 AEST: ${code}`, { timestamp, hostname: "leaf1", message: `AEST: ${code}` }],
  // IOS XR
  [
    `<189>7: pe2 RP/0/RP0/CPU0:${time} UTC: envd[9]: ${code}`,
    { timestamp, hostname: "pe2", ...envd, ...counted("7", { header: { node: "RP/0/RP0/CPU0" } }) },
  ],
  [
    `<189>7: LC/0/1/CPU0:${time} : envd[9]: ${code}`,
    { timestamp, ...envd, ...counted("7", { header: { node: "LC/0/1/CPU0" } }) },
  ],
  [
    `<189>pe2 0/RP0/ADMIN0:${time} Lab: envd[9]: ${code}`,
    { timestamp, hostname: "pe2", ...envd, ...kept({ node: "0/RP0/ADMIN0", zone: "Lab" }) },
  ],
  [
    `<189>RP/0/0/CPU0:2025 Sep  8 16:20:30 +06: envd[9]: ${code}`,
    { timestamp, ...envd, ...kept({ node: "RP/0/0/CPU0" }) },
  ],
  // ASA, FTD and ACE
  [`<166>Sep 08 2025 10:20:30 wall : ${asa}`, { timestamp, hostname: "wall", message: asa }],
  [`<166>Sep 08 2025 10:20:30 wall: ${asa}`, { timestamp, hostname: "wall", message: asa }],
  [`<166>Sep 08 2025 10:20:30 WALL: ${asa}`, { timestamp, hostname: "WALL", message: asa }],
  [`<166>Sep 08 2025 10:20:30 192.0.2.1: ${code}`, { timestamp, hostname: "192.0.2.1", message: code }],
  [`<166>Sep 08 2025 10:20:30: ${asa}`, { timestamp, message: asa }],
  [`<166>:${time} UTC: ${asa}`, { timestamp, message: asa }],
  [`<166>wall : ${asa}`, { hostname: "wall", message: asa }],
  [`${timestamp} wall ${asa}`, { timestamp, hostname: "wall", message: asa }],
  [`<166>${time} sw1 Ebra: ${code}`, { timestamp, hostname: "sw1", app: "Ebra", message: code }],
  // Wireless controllers
  [`<134>wlc-2: *apTask7: ${time}: ${code}`, { timestamp, hostname: "wlc-2", app: "apTask7", message: code }],
  [
    `<134>*DHCP Socket Task: ${time}: #DHCP-4-LATE: x`,
    { timestamp, app: "DHCP Socket Task", message: "#DHCP-4-LATE: x" },
  ],
  // Call managers
  [
    `<189>8: pub1: Sep 8 2025 10:20:30 PM.5 UTC :  ${code}`,
    { timestamp: "2025-09-08T22:20:30.5Z", hostname: "pub1", ...counted("8"), message: code },
  ],
  [
    `<189>8: Sep 8 2025 12:20:30 AM UTC : ${code}`,
    { timestamp: "2025-09-08T00:20:30Z", ...counted("8"), message: code },
  ],
  // Meraki
  [
    "<134>1 1757326830.25 ap-7 flows allow src=10.0.0.1 tcp",
    { timestamp: "2025-09-08T10:20:30.25Z", hostname: "ap-7", message: "flows allow src=10.0.0.1 tcp" },
  ],
  whole(`wrote var/log/app: ${time}: x`),
  whole(`404: Expired ${time}: token`),
];
