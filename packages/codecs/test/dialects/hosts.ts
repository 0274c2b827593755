import { time, timestamp } from "./rows.js";

// prettier-ignore
const ODD = [
  "till@A7731", "s_udp@web2/192.0.2.2", "web2/hub", "192.0.2.2/192.0.2.2", "(none)", "a+b2", "Ann's-Mac", "сервер-а", "服务器1",
];
const ALONE = [
  "db4.example.net",
  "nas.lan",
  "db4",
  "mail-out",
  "localhost",
  "192.0.2.4",
  "2001:db8::4",
  "db4/db4",
];
const NO_HOSTS = [
  "up",
  "done.",
  "404",
  "3.14",
  "ann@example.net wrote",
  "I/O error: sdb",
  "can't connect: refused",
  "Ошибка связи: x",
  "[main] pool: up",
];

export default [
  ...ODD.map((hostname) => [
    `<29>${time} ${hostname} smbd: up`,
    { timestamp, hostname, app: "smbd", message: "up" },
  ]),
  [
    `<29>${time} till@A7731 Cash Desk[3]: up`,
    { timestamp, hostname: "till@A7731", app: "Cash Desk", procId: "3", message: "up" },
  ],
  [`<29>${time} [localhost] smbd: up`, { timestamp, hostname: "localhost", app: "smbd", message: "up" }],
  [`<29>${time} web2/192.0.2.2 -- MARK --`, { timestamp, hostname: "web2/192.0.2.2", message: "-- MARK --" }],
  [`<29>${time} postfix/smtpd[3]: up`, { timestamp, app: "postfix/smtpd", procId: "3", message: "up" }],
  ...ALONE.map((hostname) => [`<29>${time} ${hostname}\n`, { timestamp, hostname, message: "" }]),
  ...NO_HOSTS.map((message) => [`<29>${time} ${message}`, { timestamp, message }]),
  [
    `<29>${time} web/hub smbd[3]: up`,
    { timestamp, hostname: "web/hub", app: "smbd", procId: "3", message: "up" },
  ],
  [`<29>${time} s_udp@web2 -- MARK --`, { timestamp, hostname: "s_udp@web2", message: "-- MARK --" }],
];
