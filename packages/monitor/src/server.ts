import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { type Clock, systemClock } from "@gopipes/channel";
import { causeOf, checkInteger, refuse, shown } from "@gopipes/core/author";
import { type Address, formatAddress, parseAddress } from "@gopipes/core/net";
import { Connections } from "./connections.js";
import { type HostGuard, hostGuard } from "./hosts.js";

export interface Reply {
  readonly status?: number;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body: string;
}

type Routes = Readonly<Record<string, () => Reply | Promise<Reply>>>;

interface ServeOptions {
  readonly allowedHosts?: readonly string[] | undefined;
  /** Times idle connections. */
  readonly clock?: Clock;
}

const LOOPBACK = "127.0.0.1";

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
  { allowedHosts, clock = systemClock }: ServeOptions = {},
): Promise<{ url: string; close(): Promise<void> }> {
  const connections = new Connections(clock);
  const server = createServer().on("connection", (socket) => connections.add(socket));
  try {
    await once(server.listen(address.port, address.host), "listening");
  } catch (cause) {
    const advice = ADVICE[(cause as NodeJS.ErrnoException).code ?? ""] ?? causeOf(cause);
    throw new Error(`monitor cannot listen on ${formatAddress(address)}: ${advice}`, { cause });
  }
  // From here an error is one connection that could not be accepted, which its client sees.
  server.on("error", () => {});

  const { address: host, port } = server.address() as AddressInfo;
  const admits = hostGuard(address.host, host, allowedHosts);
  server.on("request", (request, response) => {
    const { socket } = request;
    if (!connections.asked(socket)) return;
    void answer(request, routes, admits).then(({ status = 200, headers, body }) => {
      response.writeHead(status, { ...HEADERS, ...headers, "content-length": Buffer.byteLength(body) });
      response.end(body, () => connections.answered(socket));
    });
  });

  let closed: Promise<void> | undefined;
  return {
    url: `http://${formatAddress({ host, port })}`,
    close: () =>
      (closed ??= new Promise((resolve) => {
        server.close(() => resolve());
        connections.dropAll();
      })),
  };
}

async function answer(request: IncomingMessage, routes: Routes, admits: HostGuard): Promise<Reply> {
  const { method, url = "", headers, socket } = request;
  if (!admits(headers.host, socket.localAddress)) {
    const advice = "use localhost, or allow that name with --metrics-host, or in a program with allowedHosts";
    return {
      status: 403,
      body: `the monitor does not answer to the host ${shown(headers.host)}; ${advice}\n`,
    };
  }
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
