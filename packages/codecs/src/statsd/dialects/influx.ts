import { COMMA } from "../../scan/ascii.js";
import { type Dialect, listBeforeValue } from "../tag-list.js";

/** `jobs,dc=ams,env=dev:3|c`, as Telegraf takes it. */
export const influx: Dialect = {
  opener: COMMA,
  scan: (line, start, end) => listBeforeValue(line, start, end, COMMA),
};
