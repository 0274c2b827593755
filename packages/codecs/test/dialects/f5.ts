import { kept, time, timestamp } from "./rows.js";

const from = (hostname, level) => ({ timestamp, hostname, ...kept({ level }), message: "up" });

export default [
  [`<131>${time} ltm2 err tmm1[70]: up`, { ...from("ltm2", "err"), app: "tmm1", procId: "70" }],
  [
    `<134>${time} slot1/ltm2 notice mcpd[70]: up`,
    { ...from("slot1/ltm2", "notice"), app: "mcpd", procId: "70" },
  ],
  [`<134>${time} ltm2 INFO mcpd[70]: up`, { ...from("ltm2", "INFO"), app: "mcpd", procId: "70" }],
  [`<134>${time} ltm2 info logger: up`, { ...from("ltm2", "info"), app: "logger" }],
  [`${time} ltm2 warning kernel: up`, { ...from("ltm2", "warning"), app: "kernel" }],
  [`<131>${time} nas error code: 5`, { timestamp, hostname: "nas", message: "error code: 5" }],
  [`<134>${time} nas warning level: 5`, { timestamp, hostname: "nas", message: "warning level: 5" }],
  [`<134>${time} a@ltm2 err tmm: up`, { ...from("a@ltm2", "err"), app: "tmm" }],
  [`<134>${time} nas error rows[3] failed`, { timestamp, hostname: "nas", message: "error rows[3] failed" }],
  [`<134>${time} nas ERROR rows[3]: bad`, { timestamp, hostname: "nas", message: "ERROR rows[3]: bad" }],
];
