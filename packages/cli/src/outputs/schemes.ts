import type { OutputScheme } from "./output.js";

/** What `--to` takes. A scheme's code is loaded only if a URL has it. */
export const OUTPUT_SCHEMES: Readonly<Record<string, () => Promise<OutputScheme>>> = {
  udp: () => import("./udp.js"),
  tcp: () => import("./tcp.js"),
  tls: () => import("./tcp.js"),
  graphite: () => import("./graphite.js"),
  http: () => import("./http.js"),
  https: () => import("./http.js"),
};
