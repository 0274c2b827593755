// Headers that miss RFC 5424 in how they open.
import { pattern } from "../patterns.js";
import { scanFields, takeNil } from "../rfc5424-fields.js";
import { type Dialect, host, type Rule, tag, time } from "./dialect.js";

const VERSION = /(?:1|(?<version>\d{1,3})) {1,4}/y;
const WORD = "[^ ]{0,254}[^ :]";
/** Nothing vouches for the fields here, so their shape must: "nas the fan stopped - look" has none. */
const IDS = String.raw`(?:-|\d{1,10}) [^a-z ]{1,32}|${WORD} -|${WORD} ${WORD}(?= \[${WORD} \w{1,32}=")`;
const FIELDS = String.raw`${WORD} ${WORD} (?:${IDS}) (?:-(?: |$)|\[)`;

const fields: Rule = (cursor, header) => scanFields(cursor, header, false);
const timeOrNil: Rule = (cursor, header, reception) => time(cursor, header, reception) || takeNil(cursor);

/** `0 2026-05-11T09:30:00Z box1 probe - login `. One digit and this kind of time vouch for the fields, as a 1 does. */
export const earlyVersion: Dialect = [
  /(?=\d \d{4}-\d\d-\d\dT)/y,
  VERSION,
  time,
  / {0,3}(?= [^ ])/y,
  (cursor, header) => scanFields(cursor, header, true),
];

/** `12  May 11 09:30:00  box1 probe - - - `: any version, stray spaces, or a time of the old kind. */
export const otherVersion: Dialect = [VERSION, timeOrNil, pattern` {0,3}(?= ${FIELDS})`, fields];

/** `0 2026-05-11T09:30:00Z box1 probe[604]: ` */
export const versionBeforeOldHeader: Dialect = [VERSION, time, / /y, host, tag];

/** The fields begin with the space that is before a host. */
const stepBack: Rule = (cursor) => cursor.moveTo(cursor.at - 1) ?? true;

/** `box1 probe - - - `, after a time with no version before it. */
export const noVersion: Dialect = [pattern`(?!- )(?=${FIELDS})`, stepBack, fields];
