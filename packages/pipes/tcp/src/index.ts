export type { TCPClientOptions, TCPClientStatus, TCPClientTLS } from "./client/options.js";
export { TCPClient } from "./client/tcp-client.js";
