export type { TCPClientOptions, TCPClientStatus, TCPClientTLS } from "./client/options.js";
export { TCPClient } from "./client/tcp-client.js";
export { ConnectionError } from "./listener/connection-error.js";
export type { Frame, TCPListenerOptions, TCPListenerStats, TCPListenerTLS } from "./listener/options.js";
export { TCPListener } from "./listener/tcp-listener.js";
