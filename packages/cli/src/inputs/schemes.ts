import type { InputScheme } from "./listener.js";

/** What `--from` takes. A scheme's code is loaded only if a URL has it. */
export const INPUT_SCHEMES: Readonly<Record<string, () => Promise<InputScheme>>> = {
  udp: () => import("./udp.js"),
  tcp: () => import("./tcp.js"),
  tls: () => import("./tcp.js"),
};
