// One POST at a time for each caller, over connections that are kept open.
import { once } from "node:events";
import * as http from "node:http";
import * as https from "node:https";
import type { TLSSocket } from "node:tls";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import type { Clock } from "@gopipes/channel";
import { nextTurn, onAbort } from "@gopipes/core/author";
import { Faults } from "./faults.js";
import type { Target } from "./target.js";

/** A firewall forgets a quiet connection without a word, which would cost the next request its whole timeout. */
const LONGEST_IDLE = 15_000;
/** How much of an answer's body is read. Beyond it, the connection is given up. */
const LONGEST_BODY = 16_384;
const LONGEST_WAIT_FOR_WORDS = 1000;
/** How many 2xx answers may be left to end by themselves, so that their connections can be used again. */
const MOST_UNFINISHED = 4;
/** Said outright, or a variable in the environment could turn it off. */
const VERIFIED = { rejectUnauthorized: true };

const compress = promisify(gzip);

export class Client {
  readonly #target: Target;
  readonly #clock: Clock;
  readonly #waitForWords: number;
  readonly #faults: Faults;
  readonly #agent: http.Agent;
  readonly #unfinished = new Set<http.IncomingMessage>();

  constructor(target: Target, clock: Clock, timeout: number) {
    const { origin, secureContext, secrets } = target;
    const options = { keepAlive: true, timeout: LONGEST_IDLE };
    this.#target = target;
    this.#clock = clock;
    this.#waitForWords = Math.min(LONGEST_WAIT_FOR_WORDS, timeout / 2);
    this.#faults = new Faults(origin.origin, secrets);
    this.#agent =
      origin.protocol === "https:"
        ? new https.Agent({ ...options, ...VERIFIED, secureContext })
        : new http.Agent(options);
  }

  async encode(body: Buffer): Promise<Buffer> {
    return this.#target.gzip ? compress(body) : body;
  }

  /** Resolves for a 2xx. Otherwise it rejects with an `HTTPError`, or with the reason of `signal`. */
  async post(body: Buffer, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const { origin, path, headers } = this.#target;
    const request = (origin.protocol === "https:" ? https : http).request(origin, {
      method: "POST",
      path,
      headers: { ...headers, "content-length": body.length },
      agent: this.#agent,
    });
    const stopListening = onAbort(signal, () => request.destroy());
    try {
      await this.#exchange(request, body);
    } catch (error) {
      request.destroy();
      throw signal.aborted ? signal.reason : error;
    } finally {
      stopListening();
    }
  }

  close(): void {
    this.#agent.destroy();
  }

  async #exchange(request: http.ClientRequest, body: Buffer): Promise<void> {
    const written = new Promise((resolve) => request.once("finish", resolve).once("close", resolve));
    const response = await this.#answerTo(request.end(body));
    const start = startOf(response);
    if (Math.floor((response.statusCode ?? 0) / 100) === 2) {
      // A server may answer before it has read, and must still get the whole body.
      await written;
      await nextTurn();
      return this.#leave(response);
    }
    const cancel = this.#clock.setTimer(() => response.destroy(), this.#waitForWords);
    const words = await start;
    cancel();
    throw this.#faults.ofAnswer(response, words, this.#clock.wallTime());
  }

  #answerTo(request: http.ClientRequest): Promise<http.IncomingMessage> {
    return new Promise((resolve, reject) => {
      const fail = (error: Error): void =>
        reject(
          this.#faults.ofNetwork(error, Boolean((request.socket as TLSSocket | null)?.authorizationError)),
        );
      // An answer of 101 closes the request with no error.
      const closed = (): void => fail(new Error("the connection was closed"));
      request.on("error", fail).once("close", closed);
      request.once("response", (response) => {
        request.off("close", closed);
        resolve(response);
      });
    });
  }

  /** The status has said all, so nothing waits for the rest. */
  #leave(response: http.IncomingMessage): void {
    if (response.destroyed) return;
    const [oldest] = this.#unfinished;
    if (this.#unfinished.size >= MOST_UNFINISHED && oldest && this.#unfinished.delete(oldest))
      oldest.destroy();
    this.#unfinished.add(response);
    response.once("close", () => this.#unfinished.delete(response));
  }
}

/** What has come of the body when it ends, breaks off or proves too long. */
async function startOf(response: http.IncomingMessage): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  response.on("data", (chunk: Buffer) => {
    chunks.push(chunk);
    if ((size += chunk.length) > LONGEST_BODY) response.destroy();
  });
  await once(response, "close").catch(() => {});
  return Buffer.concat(chunks, Math.min(size, LONGEST_BODY)).toString();
}
