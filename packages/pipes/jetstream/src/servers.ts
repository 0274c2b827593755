import { checkText, refuse } from "@gopipes/core/author";

export interface Server {
  readonly host: string;
  readonly port: number;
  readonly tls: boolean;
  /** Safe to print. */
  readonly url: string;
}

const DEFAULT_PORT = 4222;
const SERVER = /^(?:(nats|tls):\/\/)?([\w.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?\/?$/i;
const ACCEPTED = "nats://HOST:PORT or tls://HOST:PORT, or several with commas between them";

/** Throws unless the pipes would take `urls`. `name` is what the error calls them, such as a flag. */
export function checkServers(name: string, urls: string): string {
  serversOf(name, urls);
  return urls;
}

/** Reads a list of URLs. One that is refused is not shown, since any part of it may be a secret. */
export function serversOf(name: string, urls: string): Server[] {
  if (checkText(name, urls).includes("@")) {
    throw new TypeError(`${name} must not hold credentials; set NATS_USER and NATS_PASSWORD, or NATS_TOKEN`);
  }
  return urls.split(",").map((url) => {
    const [, written = "nats", host, digits = DEFAULT_PORT] = SERVER.exec(url.trim()) ?? [];
    if (host === undefined) throw new TypeError(`${name} must be ${ACCEPTED}`);
    const [scheme, port] = [written.toLowerCase(), Number(digits)];
    if (port < 1 || port > 65_535) refuse(`${name}'s port`, "from 1 to 65535", port);
    return {
      host: host.replace(/[[\]]/g, ""),
      port,
      tls: scheme === "tls",
      url: `${scheme}://${host}:${port}`,
    };
  });
}
