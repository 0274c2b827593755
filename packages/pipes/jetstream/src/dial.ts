import { createConnection, isIP } from "node:net";
import { connect, errors, type NatsConnection } from "@nats-io/transport-node";
import type { Credentials } from "./credentials.js";
import type { Server } from "./servers.js";

const DIAL_TIMEOUT = 5000;
/** The client hangs up after two of its pings have gone unanswered. */
const PING_INTERVAL = 10_000;

/** Makes one connection. It never reconnects, as the client would throw away what was written meanwhile. */
export async function dial(
  server: Server,
  credentials: Credentials,
  signal: AbortSignal,
): Promise<NatsConnection> {
  const { host, port } = server;
  const greeting = await greetingOf(server, signal);
  if (!greeting.startsWith("INFO ")) throw new Error("what answers there is not a NATS server");
  const offersTls = /"tls_(required|available)":\s*true/.test(greeting);
  if (!offersTls && (server.tls || credentials.tls))
    throw new Error("TLS was asked for, and the server has none");
  // Without `host`, the certificate of a server that is given by its address is checked against "localhost".
  const tls = { ...credentials.tls, host };
  return connect({
    servers: isIP(host) === 6 ? `[${host}]:${port}` : `${host}:${port}`,
    name: "gopipes",
    authenticator: credentials.authenticator,
    ...(offersTls && { tls }),
    reconnect: false,
    ignoreClusterUpdates: true,
    timeout: DIAL_TIMEOUT,
    pingInterval: PING_INTERVAL,
  });
}

/**
 * The server's first line. The client cannot be stopped while it waits for that, and leaves its socket
 * open if it never comes. So it is sent only to a server that has just been heard.
 */
function greetingOf({ host, port }: Server, signal: AbortSignal): Promise<string> {
  return new Promise((resolve, reject) => {
    const socket = createConnection({ host, port, timeout: DIAL_TIMEOUT });
    const hangUp = (): void => void socket.destroy();
    let heard = "";
    let failure: Error = new errors.ConnectionError("the connection was closed");
    const isWhole = (): boolean => heard.includes("\n") || heard.length > 2 ** 16;
    signal.addEventListener("abort", hangUp);
    socket.on("data", (bytes) => {
      heard += bytes.toString("latin1");
      if (isWhole()) hangUp();
    });
    socket.on("timeout", () => socket.destroy(new errors.TimeoutError()));
    socket.on(
      "error",
      (error) => (failure = error instanceof AggregateError ? (error.errors[0] as Error) : error),
    );
    socket.on("close", () => {
      signal.removeEventListener("abort", hangUp);
      if (isWhole()) resolve(heard);
      else reject(failure);
    });
  });
}
