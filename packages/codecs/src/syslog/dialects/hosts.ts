// What stands in a host's place, and is not a plain name before a tag.
import { AMBIGUOUS_ZONE } from "../../time/zone-names.js";
import { HOST, IPV4, IPV6, pattern } from "../patterns.js";
import { type Dialect, host, optional, tag } from "./dialect.js";
import { spacedTag } from "./tags.js";

const ODD_NAME = String.raw`[\w\u00c0-\u1fff\u3040-\ud7ff][\w.@/+~'’\u00c0-\u1fff\u3040-\ud7ff-]{0,254}`;
const IS_ODD = String.raw`(?=[^ ]{0,254}[@/+~'’\u0250-\ud7ff])`;
/** "I/O error: " has none of these. */
const IS_NO_WORD = String.raw`(?=[^ ]{0,254}[\d@.-]|[^ ]{1,255} [^ ]{1,128}\[\d{1,10}\]:)`;
const ODD_HOST = pattern`(?<hostname>\(${HOST}\)|${IS_ODD}${IS_NO_WORD}${ODD_NAME}) `;

/** `store@SN42 authsvc[132]: `, `(none) kernel: `. Such a word can open a sentence, and so it needs a tag. */
export const oddHost: Dialect = [ODD_HOST, tag];
export const oddHostBeforeSpacedTag: Dialect = [ODD_HOST, spacedTag];

/** `[192.0.2.7] smbd: `. Any other word in brackets is more likely a thread's name. */
export const bracketedHost: Dialect = [pattern`\[(?<hostname>localhost|${IPV4}|${IPV6})\] `, tag];

/** `app7/192.0.2.7 `, `app7/app7 ` and `source@app7 `, from relays that chain names. These need no tag. */
export const chainedHost: Dialect = [
  pattern`(?<hostname>(?:${HOST}@)?(${HOST})/(?:${IPV4}|${IPV6}|\2)|${HOST}@(?:${IPV4}|[\w-]{1,63}))(?: |$)`,
  optional(tag),
];

/** `node8.example.net`, and no message. A plain word is more likely the message, and so is a number. */
export const hostAlone: Dialect = [
  pattern`(?<hostname>localhost|${IPV4}|${IPV6}|(?=[^a-zA-Z]{0,254}[a-zA-Z])(?=\D{0,254}\d|[^ ]{1,254}[._-]\w)${HOST}(?<=\w))$`,
];

/** `CST nas smbd: `, where the time of reception has not settled what the zone means. */
export const doubtfulZone: Dialect = [
  pattern`(?<zone>(?:${AMBIGUOUS_ZONE})(?: \d{4})?) `,
  host,
  optional(tag),
];

/** Before a colon, such a zone stays in the message. */
export const zoneAlone: Dialect = [pattern`(?=(?:${AMBIGUOUS_ZONE})(?: \d{4}| ${HOST}(?=: %))? ?:)`];
