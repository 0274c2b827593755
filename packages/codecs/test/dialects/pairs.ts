import { timestamp } from "./rows.js";

const fw = { timestamp, hostname: "fg-2" };

const ROWS: [string, object][] = [
  // FortiGate
  ['date=2025-09-08 time=05:20:30 devname="fg-2" tz="-0500" hostname="example.net"', fw],
  ["date=2025-09-08,time=11:20:30,devname=fg-2,tz=+0100,action=deny", fw],
  ['logver=7 timestamp=1 tz="UTC+2:00" devname="fg-2" date=2025-09-08 time=12:20:30', fw],
  ["date=2025-09-08 time=10:20:30 devname=fg-2", fw],
  ["date=2025-09-08 time=10:20:30.25 device_id=FE1", { timestamp: "2025-09-08T10:20:30.25Z" }],
  ['date=2025-09-08 time=15:50:30 devname="fg-2" eventtime=1757326829997000000', fw],
  ['date=2025-09-08 time=10:20:30 devname="fg-2" eventtime=1700000000', fw],
  ['date=2025-09-08 time=10:20:30 devname="main office" devid=F1', { timestamp }],
  ['date=2025-09-08 time=10:20:30 devname="" msg="a devname=x b"', { timestamp }],
  ['date=2025-09-08 time=10:20:30 devname="fg-2" devid=F1 tz="Lab"', { hostname: "fg-2" }],
  // Sophos and SonicWall
  ['device="SFW" date=2025-09-08 time=12:20:30 timezone="CEST" device_name="XG1"', { timestamp }],
  ['device_name="SFW" timestamp="2025-09-08T12:20:30+0200"', { timestamp }],
  ['id=firewall sn=C0 time="2025-09-08 10:20:30 UTC" fw=192.0.2.1', { timestamp }],
  // Other programs' pairs
  ['date=2025-09-08 msg="a: b"', {}],
  ["devname=sdb time=12ms", {}],
  ['date=2025-09-08 time=10:20:30 devname="fg-2" tz="Europe/Oslo"', { hostname: "fg-2" }],
];

export default ROWS.map(([message, fields]) => [`<189>${message}`, { ...fields, message }]);
