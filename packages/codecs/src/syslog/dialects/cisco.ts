import { ADDRESS_OR_HOST, CODE, IPV4, pattern } from "../patterns.js";
import { type Dialect, optional, type Rule, tag, time } from "./dialect.js";

const COUNTER = String.raw`(?<sequenceId>\d{1,10}): `;
const UPTIME = String.raw`(?:(?:\d{1,3}[ywdh]){2}|\d\d:\d\d:\d\d)`;
const DEVICE = String.raw`(?!\d{1,10}:(?![\da-f]{0,4}:)|${UPTIME}:)(?<hostname>${ADDRESS_OR_HOST})`;
const CLOCK_MARK = "(?<unsynced>[*.])?";
const FIREWALL_CODE = "%(?:ASA|FTD|PIX|FWSM|ACE)-";

const BEFORE_CODE = /(?=(?: [A-Z]{3,5})? ?: {1,2}%)/y;
const ADDRESS = new RegExp(`^${IPV4}$`);
const COLON = / ?: {0,2}/y;
const SPACES = / {1,4}/y;

/** With no counter, `name: ` before a time is a program's tag unless a message code follows. */
const isNoTag: Rule = (cursor, { hostname, structuredData }) =>
  typeof hostname !== "string" ||
  structuredData?.names[0] === "meta" ||
  ADDRESS.test(hostname) ||
  cursor.seesMatch(BEFORE_CODE);

/** With no colon after the time, the next word is a zone that we do not know, and stays in the message. */
const tagAfterColon: Rule = (cursor, header, reception) => {
  if (cursor.match(COLON)) tag(cursor, header, reception);
  else cursor.match(SPACES);
  return true;
};

/** IOS and NX-OS: `51: edge: 000123: *May 11 09:30:00: `. Every part before the time may be missing. */
export const ios: Dialect = [
  pattern`(?=[*.]|[^ ]{0,255}:)(?:${COUNTER}|(?:: ?){1,2})?(?:${DEVICE}: )?`,
  pattern`(?:${COUNTER})?${CLOCK_MARK}`,
  time,
  isNoTag,
  tagAfterColon,
];

/** `51: edge May 11 09:30:00: `, with no colon after the host. */
export const iosBareHost: Dialect = [
  pattern`${COUNTER}${DEVICE} ${CLOCK_MARK}`,
  time,
  pattern`: (?=${CODE})`,
];

/** `51: edge: 000123: 2y10w: %FAN-5-OK`. The time since the start stays in the message. */
export const uptime: Dialect = [
  pattern`(?:${COUNTER})?${DEVICE}: `,
  pattern`(?:${COUNTER})?(?=${UPTIME}: ${CODE})`,
];

/** `812: core1 RP/0/RSP0/CPU0:May 11 09:30:00.123 UTC: linkmgr[214]: ` */
export const iosXr: Dialect = [
  pattern`(?:${COUNTER})?(?:${DEVICE}(?: |: ?))?(?<node>[A-Z\d]{1,4}(?:/[A-Z\d]{1,10}){2,3}): ?${CLOCK_MARK}`,
  time,
  optional(/ (?<zone>[A-Za-z][\w+-]{1,15})(?= ?: )/y),
  COLON,
  optional(tag),
];

/** AireOS: `wlc1: *radioTask2: May 11 09:30:00.123: `. The task stands for the program. */
export const wirelessController: Dialect = [
  pattern`(?:${DEVICE}: )?\*(?<app>[A-Za-z][\w ./-]{0,63}): ${CLOCK_MARK}`,
  time,
  COLON,
];

/** `51: %FAN-5-OK: ` and `51: edge: %FAN-5-OK: `, from a device that sends no time. */
export const counterAlone: Dialect = [pattern`${COUNTER}(?=(?:.{0,128} )?%[A-Z])(?:${DEVICE}: (?=${CODE}))?`];

/** Firewalls and balancers: `wall: %ASA-6-302013: `, with or without a time before it. */
export const firewall: Dialect = [pattern`${DEVICE}(?: {0,2}: {0,2}| )(?=${FIREWALL_CODE})`];

/** `XYZ: %FAN-5-OK: ` after a time. Anyone can name a zone, so this stays in the message. */
export const unknownZone: Dialect = [/(?=[A-Z]{3,5}: %)/y];

/** `edge: %FAN-5-OK: ` after a time. */
export const hostBeforeCode: Dialect = [pattern`${DEVICE}: ?(?=${CODE})`];
