import { kept, timestamp, whole } from "./rows.js";

const message = "default UI CMD 4 0 :  ok";
const from = (timestamp, hostname = "ns1") => ({
  timestamp,
  hostname,
  ...kept({ node: "0-PPE-2" }),
  message,
});
const line = (date) => `${date}:10:20:30 GMT ns1 0-PPE-2 : ${message}`;

export default [
  [`<134> ${line("2025/01/02")}`, from("2025-01-02T10:20:30Z")],
  [`<134> ${line("01/22/2025")}`, from("2025-01-22T10:20:30Z")],
  [`<134>${line("22/01/2025")}`, from("2025-01-22T10:20:30Z")],
  [`<134> ${line("03/03/2025")}`, from("2025-03-03T10:20:30Z")],
  [`<134> 2025/09/08:10:20:30  NSGW 0-PPE-2 : ${message}`, from(timestamp, "NSGW")],
  [`<134> 2025/09/08:10:20:30 GMT  0-PPE-2 : ${message}`, { ...from(timestamp), hostname: undefined }],
  [`<134> 2025/09/08:10:20:30 GMT ns1 : ${message}`, { timestamp, hostname: "ns1", message }],
  [
    `<134> 2025/09/08:10:20:30 CST ns1 0-PPE-2 : ${message}`,
    { ...from(timestamp), ...kept({ zone: "CST", node: "0-PPE-2" }) },
  ],
  // Two readings, of which one is near the time of reception.
  [`<134> ${line("09/08/2025")}`, from(timestamp)],
  [`<134> ${line("08/09/2025")}`, from(timestamp)],
  // Two readings, and neither is.
  [`<134> ${line("01/02/2025")}`, { hostname: "ns1", message: line("01/02/2025") }],
  [`<134> ${line("13/13/2025")}`, { hostname: "ns1", message: line("13/13/2025") }],
  whole("01/22/2025:10:20:30 was the last backup"),
];
