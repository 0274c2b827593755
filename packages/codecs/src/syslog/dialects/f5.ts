import { SEVERITIES } from "../../events.js";
import { ANY_LEVEL, HOST, pattern } from "../patterns.js";
import { type Dialect, type Rule, tag } from "./dialect.js";

const LEVEL_WORD = /(\w{1,16}) /y;

/** "error code: 5" has this shape too. So with no process id, the word must repeat the priority's severity. */
const levelAndTag: Rule = (cursor, header, reception) => {
  const level = cursor.match(LEVEL_WORD)?.[1];
  if (level === undefined || !tag(cursor, header, reception)) return false;
  header.keep("level", level);
  const { priority, procId } = header;
  const severities: readonly string[] = priority === undefined ? SEVERITIES : [SEVERITIES[priority & 7]!];
  return procId !== undefined || severities.includes(level);
};

/** BIG-IP: `lb1 warning tmm[125]: `. In a chassis, the host is `slot1/lb1`. */
export const bigIp: Dialect = [
  pattern`(?<hostname>(?:\w{1,16}/)?${HOST}) (?=(?:${ANY_LEVEL}) )`,
  levelAndTag,
];
