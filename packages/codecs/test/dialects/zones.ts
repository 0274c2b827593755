import { kept, time, timestamp } from "./rows.js";

const smbd = { app: "smbd", procId: "3", message: "up" };
const nas = { hostname: "nas", ...smbd };
const code = "%FAN-5-OK: fan 2";
const inJune = "2025-06-08T10:20:30Z";

export default [
  ...[
    "07:20:30 BRT",
    "11:20:30 MET",
    "17:20:30 WIB",
    "11:20:30 WEST",
    "07:20:30 -03",
    "11:20:30 MET 2025",
  ].map((clock) => [`<29>Jun  8 ${clock} nas smbd[3]: up`, { timestamp: inJune, ...nas }]),
  ...["WEST", "MET", "EST", "BRT", "CST", "PM", "NAS"].flatMap((hostname) => [
    [`<29>${time} ${hostname} smbd[3]: up`, { timestamp, hostname, ...smbd }],
    [`<29>${time} ${hostname} smbd: up`, { timestamp, hostname, app: "smbd", message: "up" }],
  ]),
  [`<29>${time} WEST is up`, { timestamp, hostname: "WEST", message: "is up" }],
  ["<29>Jun  8 07:20:30 BRT nas is up", { timestamp: inJune, hostname: "nas", message: "is up" }],
  [`<29>Jun  8 11:20:30 MET: ${code}`, { timestamp: inJune, message: code }],
  [`<29>Jun  8 11:20:30 MET wall: ${code}`, { timestamp: inJune, hostname: "wall", message: code }],
  ["<29>Jun  8 10:20:30 UTC smbd[3]: up", { timestamp: inJune, ...smbd }],
  // The time of reception bears the zone out.
  ["<29>Sep  8 12:20:30 CEST smbd[3]: up", { timestamp, ...smbd }],
  ...["04:20:30 CST", "18:20:30 CST", "15:50:30 IST", "11:20:30 IST 2025"].map((clock) => [
    `<29>Sep  8 ${clock} nas smbd[3]: up`,
    { timestamp, ...nas },
  ]),
  // It does not.
  [`<29>${time} CST nas smbd[3]: up`, { timestamp, ...nas, ...kept({ zone: "CST" }) }],
  [`<29>${time} CST 2025 nas smbd[3]: up`, { timestamp, ...nas, ...kept({ zone: "CST 2025" }) }],
  [`<29>${time} IST: ${code}`, { timestamp, message: `IST: ${code}` }],
  [`<29>${time} XYZ: ${code}`, { timestamp, message: `XYZ: ${code}` }],
  ["<29>Sep  8 11:20:30 WEST nas is up", { timestamp, hostname: "nas", message: "is up" }],
  [
    "<29>Jun  8 11:20:30 MET nas1 Mail Sync[3]: up",
    { timestamp: inJune, ...smbd, hostname: "nas1", app: "Mail Sync" },
  ],
  [`<29>${time} WEST Mail Sync[3]: up`, { timestamp, ...smbd, hostname: "WEST", app: "Mail Sync" }],
  [`<29>${time} WEST err smbd[3]: up`, { timestamp, ...smbd, hostname: "WEST", ...kept({ level: "err" }) }],
  ["<29>2025-06-08T07:20:30 BRT nas smbd[3]: up", { timestamp: inJune, ...nas }],
  ["<29>1 2025-06-08T10:20:30 EST smbd 3 - - up", { timestamp: inJune, ...nas, hostname: "EST" }],
];
