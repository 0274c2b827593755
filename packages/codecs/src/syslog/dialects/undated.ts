// With only a priority before it, text is most often a sentence: Python's SysLogHandler sends nothing else.
import { HOST, IPV4, IPV6, LEVEL, pattern } from "../patterns.js";
import { type Dialect, host, type Rule, tag } from "./dialect.js";

const NAME = String.raw`[^\s:[\]]{1,128}`;
const PID = String.raw`\[\d{1,10}\]:`;
const LEVEL_WORD = new RegExp(`(?:${LEVEL})[:[]`, "iy");

const noLevel: Rule = (cursor) => !cursor.seesMatch(LEVEL_WORD);

/** `smbd: ` and `smbd[31]: `. */
export const tagAlone: Dialect = [pattern`(?=${NAME}(?::|${PID}))`, noLevel, tag];

const MACHINE = String.raw`${IPV4}|${IPV6}|(?=[a-z][a-z._-]{0,63}\d|(?:[\w-]{1,63}\.){2}[a-z])${HOST}`;
const SMALL_NAME = String.raw`(?![a-z]{1,32}(?:ing|ed) |(?:${LEVEL}) )(?=[a-z])${HOST}`;
const DAEMON = String.raw`[a-z]{2,32}[bcfghkmpstvx]d|postfix/[\w/-]{1,64}`;

/**
 * `nas smbd[31]: `, `web1 shop[812]: `. "Retrying job[3]: " has this shape too. So the program must be spelt as only a
 * daemon is, or else the host as a machine is, with a number that is too high for most indexes.
 */
export const hostAndTag: Dialect = [
  pattern`(?=(?:${MACHINE}|${SMALL_NAME}) (?:${DAEMON})${PID}|(?:${MACHINE}) ${NAME}\[\d{3,10}\]:)`,
  host,
  noLevel,
  tag,
];

/** `web1 shop: `, `nas shop[31]: `. After a time, one sign of a header is enough. */
export const likelyHostAndTag: Dialect = [
  pattern`(?=(?:${MACHINE}) ${NAME}(?::|${PID})|${SMALL_NAME} ${NAME}${PID})`,
  host,
  noLevel,
  tag,
];
