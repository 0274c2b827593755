// What an answer or a network error means, and how it is put into words.
import { type IncomingMessage, STATUS_CODES } from "node:http";
import { printable } from "@gopipes/core/author";
import { HTTPError } from "./error.js";
import type { Secrets } from "./secrets.js";

const LONGEST_WORDS = 300;
const SHORTEST_RETRY_AFTER = 1000;
const LONGEST_RETRY_AFTER = 300_000;
/** 400s that every batch would get. Each is matched from the start, where no server echoes an item, or one could stop the sink. */
const SETUP_AS_400 = [
  // Go and nginx, for plain HTTP on a TLS port or a bad client certificate.
  /^Client sent an HTTP request to an HTTPS/,
  /^<html>\s*<head>\s*<title>400 (?:The plain HTTP|The SSL|No required SSL)/,
  // VictoriaMetrics, for a wrong path.
  /^remoteAddr: "[^"]*"; requestURI: \S*; unsupported path requested/,
  // ClickHouse, for a query that is mistyped or missing.
  /^Code: 62[,.] /,
];
const WRONG_PEER = /^(?:ENOTFOUND|EPROTO|ERR_SSL_|ERR_TLS_|HPE_)/;
const OPENSSL_REASON = /:SSL routines:[^:]*:([^:]+)/;

export class Faults {
  readonly #origin: string;
  readonly #secrets: Secrets;

  constructor(origin: string, secrets: Secrets) {
    this.#origin = origin;
    this.#secrets = secrets;
  }

  /** For an answer that is not 2xx. `body` is its beginning. */
  ofAnswer({ statusCode: status = 0, headers }: IncomingMessage, body: string, wallTime: number): HTTPError {
    const note = status >= 300 && status < 400 ? ", which is not followed" : "";
    const answer = `${status} ${STATUS_CODES[status] ?? ""}`.trimEnd() + note;
    const words = this.#wordsOf(body);
    return new HTTPError(`${this.#origin} answered ${answer}${words && `: ${words}`}`, {
      kind: kindOfAnswer(status, body),
      status,
      retryAfter: readRetryAfter(headers["retry-after"] ?? "", wallTime),
    });
  }

  /** The error is not kept as a `cause`, since a parser's holds what the server sent. */
  ofNetwork({ code = "", message }: NodeJS.ErrnoException, untrusted: boolean): HTTPError {
    const reason = OPENSSL_REASON.exec(message)?.[1];
    const what = untrusted
      ? "has a certificate that is not accepted"
      : reason
        ? "failed at TLS"
        : "gave no answer";
    return new HTTPError(`${this.#origin} ${what}: ${this.#wordsOf(reason ?? message) || code}`, {
      kind: untrusted || WRONG_PEER.test(code) ? "setup" : "transient",
      code: code || undefined,
    });
  }

  #wordsOf(text: string): string {
    const line = printable(this.#secrets.removeFrom(text).replace(/\s+/g, " ").trim());
    if (line.length <= LONGEST_WORDS) return line;
    return `${line.slice(0, LONGEST_WORDS).replace(/[\ud800-\udbff]$/, "")}…`;
  }
}

/** Only a status that is known to blame the batch discards it. 415 is about our headers, which every batch has. */
function kindOfAnswer(status: number, body: string): HTTPError["kind"] {
  if (status === 413) return "size";
  if (status === 422 || (status === 400 && !SETUP_AS_400.some((words) => words.test(body)))) return "content";
  return status === 408 || status === 429 || status >= 500 ? "transient" : "setup";
}

/** Nonsense, 0 and a date that has passed give `undefined`, so that the usual wait applies. */
function readRetryAfter(text: string, wallTime: number): number | undefined {
  // The oldest form of an HTTP date names no zone.
  const date = text.endsWith("GMT") ? text : `${text} GMT`;
  const ms = /^[-+]?[\d.]*$/.test(text) ? Number(text) * 1000 : Date.parse(date) - wallTime;
  return ms > 0 ? Math.min(Math.max(ms, SHORTEST_RETRY_AFTER), LONGEST_RETRY_AFTER) : undefined;
}
