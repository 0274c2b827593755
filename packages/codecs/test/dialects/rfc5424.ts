import { kept, time, timestamp, whole } from "./rows.js";

const nas = { timestamp, hostname: "nas", app: "smbd", message: "up" };
const counted = (text, extra = 0) => `${Buffer.byteLength(text) + extra} ${text}`;

export default [
  [`<29>2 ${timestamp} nas smbd - - - up`, { ...nas, ...kept({ version: "2" }) }],
  [
    `<29>0 ${timestamp} nas smbd 3 ID [a b="c"] up`,
    { ...nas, procId: "3", msgId: "ID", structuredData: { header: { version: "0" }, a: { b: "c" } } },
  ],
  [`<29>0 ${timestamp} nas smbd[3]: up`, { ...nas, procId: "3", ...kept({ version: "0" }) }],
  [`<29>  1 ${timestamp} nas smbd - - - up`, nas],
  [`<29>1  ${timestamp}  nas smbd - - - up`, nas],
  ["<29> 1 - nas smbd - - - up", { ...nas, timestamp: undefined }],
  [`<29>1 ${time} nas smbd - - - up`, nas],
  [`<29>${timestamp} nas smbd 3 - - up`, { ...nas, procId: "3" }],
  [
    `<29>${timestamp} nas smbd web.1 login [a b="c"] up`,
    { ...nas, procId: "web.1", msgId: "login", structuredData: { a: { b: "c" } } },
  ],
  [`<29>1 ${timestamp} nas smbd 31`, { ...nas, procId: "31", message: "" }],
  [`<29>1 ${timestamp}  smbd - - - up`, { ...nas, hostname: undefined }],
  [
    `<29>${timestamp} nas fan 2 stopped - look`,
    { timestamp, hostname: "nas", message: "fan 2 stopped - look" },
  ],
  [`<29>${timestamp} nas : ups 1 - - low`, { timestamp, hostname: "nas", message: "ups 1 - - low" }],
  whole(`3 ${timestamp} was the last good copy - see`),
  // Octet counts
  [counted(`<29>1 ${timestamp} nas smbd - - - \ufeffüp`), { ...nas, message: "üp" }],
  [counted(`<29>${time} nas smbd: up\n`), nas],
  [counted(`<29>${time} nas smbd: up\n`, -1), nas],
  [counted(`<29>${time} nas smbd: up  `, -2), nas],
  [counted("<29>up"), { message: "up" }],
  [`<29>0 ${timestamp} nas smbd - login - up`, { ...nas, msgId: "login", ...kept({ version: "0" }) }],
  [`<29> 1 ${timestamp} nas smbd - - up`, nas],
];
