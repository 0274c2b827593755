import { SEVERITIES } from "../../events.js";
import { ANY_LEVEL, CHAINED_HOST, pattern } from "../patterns.js";
import { type Dialect, type Rule, tag } from "./dialect.js";

const LEVEL_WORD = /(\w{1,16}) /y;
/** No sentence opens with these. */
const KEYWORD = /^(?:emerg|crit|err|notice|info)$/;

/** "error code: 5" has this shape too. So a word that a sentence could have needs a process id, or to be the severity. */
const levelAndTag: Rule = (cursor, header, reception) => {
  const level = cursor.match(LEVEL_WORD)?.[1];
  if (level === undefined || !tag(cursor, header, reception)) return false;
  header.keep("level", level);
  const { priority, procId } = header;
  const small = level.toLowerCase();
  const severities: readonly string[] = priority === undefined ? SEVERITIES : [SEVERITIES[priority & 7]!];
  if (level !== small) return procId !== undefined && severities.includes(small);
  return procId !== undefined || severities.includes(level) || KEYWORD.test(level);
};

/** BIG-IP: `lb1 warning tmm[125]: `. In a chassis, the host is `slot1/lb1`. */
export const bigIp: Dialect = [
  pattern`(?<hostname>${CHAINED_HOST}) (?=(?:${ANY_LEVEL}) [^ ]{1,255}:)`,
  levelAndTag,
];
