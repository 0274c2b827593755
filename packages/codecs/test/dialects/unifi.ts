import { kept, time, timestamp } from "./rows.js";

const device = "02aa00bb00cc,U6-Lite-6.6.1+14";
const old = "U7LT,02aa00bb00cc,v4.3.2.11";
const hostapd = { app: "hostapd", procId: "9", message: "up" };

export default [
  [
    `<30>${time} attic ${device}: hostapd[9]: up`,
    { timestamp, hostname: "attic", ...hostapd, ...kept({ device }) },
  ],
  [
    `<30>${time} attic ${device}: : hostapd[9]: up`,
    { timestamp, hostname: "attic", ...hostapd, ...kept({ device }) },
  ],
  [
    `<30>${time} attic ${device}: link is up`,
    { timestamp, hostname: "attic", ...kept({ device }), message: "link is up" },
  ],
  [`<30>${time} ${device}: hostapd[9]: up`, { timestamp, ...hostapd, ...kept({ device }) }],
  [`<30>attic ${device}: hostapd[9]: up`, { hostname: "attic", ...hostapd, ...kept({ device }) }],
  ...[`${old}:`, old, `("${old}")`].map((id) => [
    `<30>${time} ${id} hostapd[9]: up`,
    { timestamp, ...hostapd, ...kept({ device: old }) },
  ]),
  [`<30>${time} Gate Gate hostapd[9]: up`, { timestamp, hostname: "Gate", ...hostapd }],
  [`<30>${time} Gate Gate [LAN-IN] drop`, { timestamp, hostname: "Gate", message: "[LAN-IN] drop" }],
  [`<30>${time} cups cups[9]: up`, { timestamp, hostname: "cups", ...hostapd, app: "cups" }],
  [
    `<30>${time} a@attic ${device}: hostapd[9]: up`,
    { timestamp, hostname: "a@attic", ...hostapd, ...kept({ device }) },
  ],
  [
    `<30>${time} backup backup failed: full`,
    { timestamp, hostname: "backup", message: "backup failed: full" },
  ],
];
