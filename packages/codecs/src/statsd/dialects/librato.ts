import { COMMA, HASH } from "../../scan/ascii.js";
import { type Dialect, isPairAt, listBeforeValue } from "../tag-list.js";

/** `jobs#dc=ams,env=dev:3|c` */
export const librato: Dialect = {
  opener: HASH,
  scan: (line, start, end) => (isPairAt(line, start, end) ? listBeforeValue(line, start, end, COMMA) : start),
};
