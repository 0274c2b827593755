// Where requests go, and with what. Any of these arguments may hold a secret, so no error here shows a value.
import { validateHeaderName, validateHeaderValue } from "node:http";
import { createSecureContext, type SecureContext } from "node:tls";
import { checkBoolean, warnOfUnknownOptions } from "@gopipes/core/author";
import { checkCertificates } from "@gopipes/core/tls";
import type { HTTPSinkOptions, HTTPSinkTLS } from "./options.js";
import { Secrets } from "./secrets.js";

export interface Target {
  /** The scheme, host and port, which are safe to show. */
  readonly origin: URL;
  /** With its query. */
  readonly path: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly gzip: boolean;
  readonly secureContext: SecureContext | undefined;
  readonly secrets: Secrets;
}

const URL_PARTS = /^(https?:\/\/[^/?#\\\s]+)([/?][^#]*)?(?:#.*)?$/is;
const OWN_HEADER = /^(?:content-length|content-encoding|transfer-encoding|expect|upgrade|trailer)$/i;

export function checkTarget(url: string | URL, options: HTTPSinkOptions<never>): Target {
  const { headers = {}, gzip = false, tls } = options;
  const { origin, path } = checkUrl(url);
  const given = checkHeaders(headers);
  if (tls !== undefined && origin.protocol !== "https:")
    throw new TypeError("HTTPSink tls needs an https:// url");
  return {
    origin,
    path,
    headers: {
      "content-type": "application/x-ndjson",
      ...given,
      ...(gzip && { "content-encoding": "gzip" }),
    },
    gzip: checkBoolean("HTTPSink gzip", gzip),
    secureContext: tls === undefined ? tls : checkTls(tls),
    secrets: new Secrets(path, Object.values(given)),
  };
}

/** `URL` would rewrite the path and the query. Here only what a request line cannot hold is escaped. */
function checkUrl(url: string | URL): Pick<Target, "origin" | "path"> {
  const [, start = "", rest = ""] = URL_PARTS.exec(String(url)) ?? [];
  if (!URL.canParse(start) || new URL(start).port === "0")
    throw new TypeError("HTTPSink url must be http://HOST[:PORT][/PATH] or the same with https://");
  if (start.includes("@"))
    throw new TypeError("HTTPSink url must have no user or password; give an Authorization header");
  const path = rest.replace(/[^!-~]+/g, (text) => encodeURIComponent(Buffer.from(text).toString()));
  return { origin: new URL(start), path: path.startsWith("/") ? path : `/${path}` };
}

function checkHeaders(headers: Readonly<Record<string, string>>): Record<string, string> {
  if (typeof headers !== "object" || headers === null || Symbol.iterator in headers)
    throw new TypeError("HTTPSink headers must be a plain object of names and values");
  const entries = Object.entries(headers).map(([name, value]): [string, string] => {
    if (throws(() => validateHeaderName(name)))
      throw new TypeError("HTTPSink headers has a name with a character that HTTP does not allow");
    if (typeof value !== "string" || throws(() => validateHeaderValue(name, value)))
      throw new TypeError(`HTTPSink headers must have one line of Latin-1 text for ${name}`);
    if (OWN_HEADER.test(name))
      throw new TypeError(`HTTPSink headers must not have ${name}, as the sink decides how a body is sent`);
    return [name.toLowerCase(), value];
  });
  return Object.fromEntries(entries);
}

function checkTls(tls: HTTPSinkTLS): SecureContext {
  if (typeof tls !== "object" || tls === null) throw new TypeError("HTTPSink tls must be { ca, cert, key }");
  warnOfUnknownOptions("HTTPSink tls", tls, { ca: true, cert: true, key: true });
  return createSecureContext(checkCertificates("HTTPSink tls", tls));
}

function throws(check: () => unknown): boolean {
  try {
    check();
    return false;
  } catch {
    return true;
  }
}
