import { SEMICOLON } from "../../scan/ascii.js";
import { type Dialect, isPairAt, listBeforeValue } from "../tag-list.js";

/** `jobs;dc=ams;env=dev:3|c` */
export const graphite: Dialect = {
  opener: SEMICOLON,
  scan: (line, start, end) =>
    isPairAt(line, start, end) ? listBeforeValue(line, start, end, SEMICOLON) : start,
};
