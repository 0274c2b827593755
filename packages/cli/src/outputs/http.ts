import { validateHeaderName, validateHeaderValue } from "node:http";
import { causeOf } from "@gopipes/core/author";
import { HTTPError, HTTPSink, type HTTPSinkOptions } from "@gopipes/http";
import { certificatesOf } from "../certificates.js";
import type { Endpoint } from "../endpoint.js";
import { stage } from "../stage.js";
import { say } from "../terminal.js";
import * as values from "../values.js";
import type { Open, Setting } from "./output.js";
import { keeping } from "./sending.js";

/** A `--reliable` sender stops at its window until it has acks, so a batch may never fill, and each wait is lost time. */
const RELIABLE_MAX_WAIT = 10;
const AUTHORIZATION = "authorization";

export function prepare(url: Endpoint): Open {
  const options = optionsOf(url);
  try {
    // It checks its options, and is aborted before it sends anything.
    HTTPSink.new(url.href, { ...options, signal: AbortSignal.abort() });
  } catch (cause) {
    const message = causeOf(cause).replace(/^HTTPSink headers/, 'the option "headers"');
    throw new Error(message.replace(/^HTTPSink /, ""), { cause });
  }
  return (feed, setting) => ({
    pipe: HTTPSink.newWithPipeline(feed.bytes(), url.href, { ...options, ...inService(setting) }),
  });
}

function optionsOf(url: Endpoint): HTTPSinkOptions<Uint8Array> {
  const headers = headersIn(url.file("headers") ?? Buffer.alloc(0));
  const auth = url.option("auth", valueOfVariable);
  if (auth !== undefined && headers.has(AUTHORIZATION))
    throw new Error('the options "auth" and "headers" both give an Authorization header');
  if (auth !== undefined) headers.set(AUTHORIZATION, auth);
  return {
    headers: Object.fromEntries(headers),
    tls: url.scheme === "https" ? certificatesOf(url) : undefined,
    gzip: url.option("gzip", isOn),
    batch: url.option("batch", values.positiveInteger),
    timeout: url.option("timeout", values.positiveDuration),
    concurrency: url.option("concurrency", values.positiveInteger),
  };
}

function inService(setting: Setting): HTTPSinkOptions<Uint8Array> {
  const { name, rejects, comesAgain, spooled } = setting;
  const kept = rejects ? `such events go to "${rejects.path}"` : "--rejects FILE would keep such events";
  const cause = (_: Uint8Array, error: unknown): string => `${withoutOrigin(error)}; ${kept}`;
  return {
    ...stage(name, { error: cause, "too-large": cause }, keeping(setting)),
    maxWait: comesAgain && !spooled ? RELIABLE_MAX_WAIT : undefined,
    onOutage: (error) =>
      say(error ? `waiting for ${name}: ${withoutOrigin(error)}${adviceOn(error)}` : `${name} answers again`),
  };
}

/** For a line that has named the server already. */
function withoutOrigin(error: unknown): string {
  return causeOf(error).replace(/^https?:\S+/, "it");
}

function adviceOn(error: Error): string {
  return error instanceof HTTPError && error.kind === "setup" ? "; check the URL and its options" : "";
}

function isOn(text: string): boolean {
  if (/^(?:|true|1|false|0)$/.test(text)) return text !== "false" && text !== "0";
  throw new Error("Expected no value, true or false.");
}

/** The name is not shown, as the secret may have been put in its place. */
function valueOfVariable(name: string): string {
  const value = Object.hasOwn(process.env, name) ? process.env[name]?.trim() : undefined;
  if (!value) throw new Error("Expected the name of an environment variable that is set and not empty.");
  if (!isHeader(AUTHORIZATION, value)) throw new Error("Expected a variable with one line of Latin-1 text.");
  return value;
}

/** By name in lower case. Read as Latin-1, a value is sent as the bytes that the file has. */
function headersIn(file: Buffer): Map<string, string> {
  const headers = new Map<string, string>();
  const lines = file
    .toString("latin1")
    .replace(/^\u00ef\u00bb\u00bf/, "")
    .split(/\r?\n/);
  for (const [at, line] of lines.entries()) {
    if (/^\s*(?:#|$)/.test(line)) continue;
    const [, name = "", value = ""] = /^([^:]*):[ \t]*(.*?)[ \t]*$/s.exec(line) ?? [];
    const where = `line ${at + 1} of the file of "headers"`;
    if (!isHeader(name, value)) throw new Error(`${where} is not Name: value`);
    if (headers.has(name.toLowerCase())) throw new Error(`${where} repeats a name`);
    headers.set(name.toLowerCase(), value);
  }
  return headers;
}

function isHeader(name: string, value: string): boolean {
  try {
    validateHeaderName(name);
    validateHeaderValue(name, value);
    return true;
  } catch {
    return false;
  }
}
