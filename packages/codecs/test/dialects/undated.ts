import { whole } from "./rows.js";

const python = (text, fields = {}) => [
  `<29>2025-09-08 10:20:30,250 ${text}\0`,
  { timestamp: "2025-09-08T10:20:30.250Z", message: text, ...fields },
];

export default [
  ["<29>shop: up\0", { app: "shop", message: "up" }],
  ["<29>shop.cart[31]: up", { app: "shop.cart", procId: "31", message: "up" }],
  ["<29>nas smbd[31]: up", { hostname: "nas", app: "smbd", procId: "31", message: "up" }],
  ["<29>nas postfix/qmgr[31]: up", { hostname: "nas", app: "postfix/qmgr", procId: "31", message: "up" }],
  ...["web1", "192.0.2.1", "nas.example.net"].map((hostname) => [
    `<29>${hostname} shop[310]: up`,
    { hostname, app: "shop", procId: "310", message: "up" },
  ]),
  // prettier-ignore
  ...[
    "", "disk full: sdb", "Loading rows[7] failed", "retrying job[7]: timeout", "rows[7] is empty", "settings[db]: missing",
    "ERROR: gone", "warning: low", "Debug[2]: on", "INFO:root:up", "Restarting sshd[7]: ok", "Feb 30 10:20:30 nas smbd: up",
  ].map(whole),
  python("Loading rows[7] failed"),
  python("root INFO up"),
  python("- shop - INFO - up"),
  python("shop: up", { app: "shop", message: "up" }),
  python("nas shop[31]: up", { hostname: "nas", app: "shop", procId: "31", message: "up" }),
  ...[
    "Worker-3 rows[120]: late",
    "eth0 queue[12]: stalled",
    "unknown cmd[2]: x",
    "stopping sshd[700]: ok",
    "error sshd[7]: x",
  ].map(whole),
  python("Upload failed: timeout"),
  python("Loading rows[7]: failed"),
];
