import { ADDRESS_OR_HOST, HOST, LEVEL, pattern } from "../patterns.js";
import { type Dialect, optional, tag } from "./dialect.js";

const FACILITY_AND_LEVEL = String.raw`(?<level>[a-z][a-z\d|]{2,15}[:.](?:${LEVEL})(?:\|[a-z]{3,7})?) `;
const LEVEL_WORD = pattern`${FACILITY_AND_LEVEL}`;

/** `Message forwarded from aix7: sshd[679]: `, perhaps after the name of a relay. */
export const forwarded: Dialect = [
  pattern`(?:(?<relay>${HOST}) )?Message forwarded from (?<hostname>${ADDRESS_OR_HOST}):(?: |$)`,
  optional(LEVEL_WORD),
  optional(tag),
];

/** What `syslogd -s` shortens that to. A sentence could open so too, and so it needs a tag. */
export const forwardedShort: Dialect = [
  pattern`(?:Forwarded f|F)rom (?<hostname>${ADDRESS_OR_HOST}): `,
  optional(LEVEL_WORD),
  tag,
];

/** `aix7 auth|security:info sshd[679]: `, and BusyBox's `box daemon.info ntpd[7]: `. */
export const facilityAndLevel: Dialect = [pattern`(?<hostname>${HOST}) ${FACILITY_AND_LEVEL}`, tag];
