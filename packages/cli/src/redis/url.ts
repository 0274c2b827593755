import { isIP } from "node:net";
import type { RedisOptions } from "ioredis";

export interface RedisServer {
  /** The URL without its user and password. */
  readonly shown: string;
  readonly options: RedisOptions;
}

const DEFAULT_PORT = 6379;

/** No error repeats the URL: in one that is malformed, any part may be the password. */
export function parseRedisUrl(text: string): RedisServer {
  try {
    const url = new URL(text);
    const valid = /^rediss?:$/.test(url.protocol) && /^(\/\d*)?$/.test(url.pathname + url.search + url.hash);
    if (!valid || url.hostname === "") throw new TypeError();
    const host = url.hostname.replace(/^\[(.*)\]$/, "$1");
    const options: RedisOptions = {
      host,
      port: Number(url.port || DEFAULT_PORT),
      db: Number(url.pathname.slice(1)),
      username: decodeURIComponent(url.username),
      password: decodeURIComponent(url.password) || (process.env["REDISCLI_AUTH"] ?? ""),
    };
    if (url.protocol === "rediss:") options.tls = isIP(host) ? {} : { servername: host };
    return { shown: `${url.protocol}//${url.host}${url.pathname}`, options };
  } catch {
    throw new Error(
      "--redis must be redis[s]://[USER:PASSWORD@]HOST[:PORT][/DB], with the password percent-encoded",
    );
  }
}
