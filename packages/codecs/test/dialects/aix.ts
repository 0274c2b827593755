import { kept, time, timestamp, whole } from "./rows.js";

const sshd = { hostname: "p8", app: "sshd", procId: "44", message: "up" };

export default [
  [`<38>${time} Message forwarded from p8: sshd[44]: up`, { timestamp, ...sshd }],
  [`<38>${time} From p8: sshd[44]: up`, { timestamp, ...sshd }],
  ["<38>Message forwarded from p8: sshd[44]: up", sshd],
  [
    `<38>${time} Message forwarded from p8: last message repeated`,
    { timestamp, hostname: "p8", message: "last message repeated" },
  ],
  [
    `<38>${time} Message forwarded from 2001:db8::8: su: ok`,
    { timestamp, hostname: "2001:db8::8", app: "su", message: "ok" },
  ],
  [
    `<38>${time} hub Message forwarded from p8: sshd[44]: up`,
    { timestamp, ...sshd, ...kept({ relay: "hub" }) },
  ],
  [
    `${time} p8 auth|security:info sshd[44]: up`,
    { timestamp, ...sshd, ...kept({ level: "auth|security:info" }) },
  ],
  [
    `${time} p8 daemon:err|error sshd[44]: up`,
    { timestamp, ...sshd, ...kept({ level: "daemon:err|error" }) },
  ],
  [`${time} p8 authpriv.info sshd[44]: up`, { timestamp, ...sshd, ...kept({ level: "authpriv.info" }) }],
  whole("From here: retry: 3"),
  whole("Forwarded from ann: see this"),
];
