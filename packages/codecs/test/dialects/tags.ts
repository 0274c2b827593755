import { time, timestamp } from "./rows.js";

// prettier-ignore
const SPACED = ["Mail Sync", "admin ui", "Web Browser Helper (GPU)", "Backup and Sync", "Notes 7", "s3 sync job", "Éditeur Photo", "Error Reporter"];
// prettier-ignore
const NO_TAGS = [
  "disk full: sdb", "Processing items[3]: bad", "could not read items[3]: bad", "one two three four[3]: bad", "Mail Sync[3] failed",
  "Error reading rows[3]: bad", "Failed to Load[812]: x", "192.0.2.7 smbd[3]: up", "WARNING: low", "Error: low", "WARNING:root:low", '@cee: {"a":1}', "CEF: 0|Acme|Wall|1",
];
const nas = { timestamp, hostname: "nas" };

export default [
  ...SPACED.map((app) => [`<29>${time} nas ${app}[3]: up`, { ...nas, app, procId: "3", message: "up" }]),
  ...NO_TAGS.map((message) => [`<29>${time} nas ${message}`, { ...nas, message }]),
  [`<29>${time} nas -sh[5]: ls`, { ...nas, app: "-sh", procId: "5", message: "ls" }],
  [`<29>${time} nas ups:3 cells`, { ...nas, app: "ups", message: "3 cells" }],
  [`<29>${time} nas ups [6]: low`, { ...nas, app: "ups", procId: "6", message: "low" }],
  [`<29>${time} nas klogd 2.0.3: up`, { ...nas, app: "klogd", message: "2.0.3: up" }],
  [`<29>${time} nas billing agent[812]: up`, { ...nas, app: "billing agent", procId: "812", message: "up" }],
];
