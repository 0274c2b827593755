import type { SyslogEvent } from "../events.js";

/** What follows the priority. One shape for every datagram keeps the readers fast. */
export class Header {
  timestamp: string | undefined = undefined;
  hostname: string | undefined = undefined;
  app: string | undefined = undefined;
  procId: string | undefined = undefined;
  msgId: string | undefined = undefined;
  structuredData: SyslogEvent["structuredData"] = undefined;
  message = "";
}
