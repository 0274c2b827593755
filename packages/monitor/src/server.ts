import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { causeOf, checkInteger, refuse } from "@gopipes/core/author";
import { type Address, formatAddress, parseAddress } from "@gopipes/udp";

export interface Reply {
  readonly status?: number;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body: string;
}

type Routes = Readonly<Record<string, () => Reply | Promise<Reply>>>;

const LOOPBACK = "127.0.0.1";
/** Each takes a descriptor from the service that is being watched. */
const MAX_CONNECTIONS = 256;

const HEADERS = {
  "content-type": "text/plain; charset=utf-8",
  "cache-control": "no-store",
  "x-content-type-options": "nosniff",
};

const ADVICE: Readonly<Record<string, string>> = {
  EADDRINUSE: "the port is in use; choose another, or 0 for a free one",
  EACCES: "permission is denied; choose a port above 1023",
  EADDRNOTAVAIL: "this machine has no such address; choose one of its own",
  ENOTFOUND: "the host is not known; check its name",
  EAI_AGAIN: "the host could not be looked up; check its name",
};

export function checkListen(listen: string | number): Address {
  if (typeof listen === "number")
    return { host: LOOPBACK, port: checkInteger("monitor listen", listen, { min: 0, max: 65_535 }) };
  try {
    const { host, port } = parseAddress(listen);
    return { host: host || LOOPBACK, port };
  } catch {
    return refuse("monitor listen", "HOST:PORT, [IPV6]:PORT or :PORT, with a port from 0 to 65535", listen);
  }
}

/** A read-only HTTP server. */
export async function serve(
  address: Address,
  routes: Routes,
): Promise<{ url: string; close(): Promise<void> }> {
  const server = createServer((request, response) => {
    void answer(request, routes).then(({ status = 200, headers, body }) => {
      response.writeHead(status, { ...HEADERS, ...headers, "content-length": Buffer.byteLength(body) });
      response.end(body);
    });
  });
  server.maxConnections = MAX_CONNECTIONS;
  try {
    await once(server.listen(address.port, address.host), "listening");
  } catch (cause) {
    const advice = ADVICE[(cause as NodeJS.ErrnoException).code ?? ""] ?? causeOf(cause);
    throw new Error(`monitor cannot listen on ${formatAddress(address)}: ${advice}`, { cause });
  }
  // From here an error is one connection that could not be accepted, which its client sees.
  server.on("error", () => {});

  const { address: host, port } = server.address() as AddressInfo;
  let closed: Promise<void> | undefined;
  return {
    url: `http://${formatAddress({ host, port })}`,
    close: () =>
      (closed ??= new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      })),
  };
}

async function answer({ method, url = "" }: IncomingMessage, routes: Routes): Promise<Reply> {
  const [path = ""] = url.split("?", 1);
  const route = Object.hasOwn(routes, path) ? routes[path] : undefined;
  if (!route) return { status: 404, body: `not found; try ${Object.keys(routes).join(", ")}\n` };
  if (method !== "GET" && method !== "HEAD")
    return { status: 405, headers: { allow: "GET, HEAD" }, body: "the monitor is read-only; use GET\n" };
  try {
    return await route();
  } catch {
    return { status: 500, body: "the chain's stats could not be read; see the process's warnings\n" };
  }
}
