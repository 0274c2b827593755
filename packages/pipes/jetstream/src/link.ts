// Keeps one pipe connected. Whatever goes wrong with a connection is mended in one way: hang up,
// dial again, and see again that the stream is there.
import type { Clock } from "@gopipes/channel";
import { checkFunction, checkObject, warn } from "@gopipes/core/author";
import { errors, type NatsConnection } from "@nats-io/transport-node";
import { type Environment, readCredentials } from "./credentials.js";
import { dial } from "./dial.js";
import { explained, isForbidden, mayPass } from "./faults.js";
import { type Server, serversOf } from "./servers.js";
import type { JetStreamOptions, JetStreamStatus } from "./types.js";

export interface LinkUser {
  readonly clock: Clock;
  /** Readies a new connection, and starts to use it. */
  connected(connection: NatsConnection): Promise<void>;
  disconnected(): void;
  failed(error: unknown): void;
}

const FIRST_PAUSE = 50;
const LONGEST_PAUSE = 2000;

export class Link {
  readonly #kind: string;
  readonly #servers: readonly Server[];
  readonly #env: Environment;
  readonly #onStatus: JetStreamOptions["onStatus"];
  readonly #user: LinkUser;
  readonly #stopping = new AbortController();
  #attempts = 0;
  #connection: NatsConnection | undefined;
  #hungUpFor: Error | undefined;
  /** Until a connection has worked, a refusal shows a fault in the settings. After that, it is an outage. */
  #hasWorked = false;
  /** The causes that have been reported since messages last could flow. */
  readonly #reported = new Set<string>();
  readonly #warned = new Set<string>();
  /** Since messages last flowed. After a second, a new connection is no sign that they can. */
  #hangUps = 0;
  #ready = false;
  #running: Promise<void> | undefined;
  #endPause: (() => void) | undefined;

  constructor(kind: string, url: string, { env = process.env, onStatus }: JetStreamOptions, user: LinkUser) {
    this.#kind = kind;
    this.#servers = serversOf(`${kind} url`, url);
    this.#env = checkObject(`${kind} env`, env);
    this.#onStatus = onStatus === undefined ? onStatus : checkFunction(`${kind} onStatus`, onStatus);
    this.#user = user;
    // They are read anew for each connection, so that they can be renewed. This is to refuse bad ones now.
    readCredentials(env);
  }

  start(): void {
    this.#running = this.#run();
  }

  /** Gives up the present connection for a new one. */
  hangUp(cause: Error): void {
    if (!this.#hungUpFor) this.#hangUps++;
    this.#hungUpFor ??= cause;
    void this.#connection?.close();
  }

  /** Resolves when no socket or timer is left. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    this.#endPause?.();
    await this.#connection?.close();
    await this.#running;
  }

  /** The server has stored a message, or served a pull. */
  reportFlow(): void {
    if (this.#hungUpFor) return;
    this.#hangUps = 0;
    this.#reportReady();
  }

  reportWaiting(error: unknown): void {
    const cause = explained(this.#server.url, error);
    this.#ready = false;
    if (this.#reported.has(cause.message)) return;
    this.#reported.add(cause.message);
    this.#report({ ready: false, cause });
  }

  warnOnce(risk: string): void {
    if (!this.#warned.has(risk)) warn(`${this.#kind}: ${risk}`, "GOPIPES_NATS_SETTING");
    this.#warned.add(risk);
  }

  get #server(): Server {
    return this.#servers[this.#attempts % this.#servers.length] as Server;
  }

  async #run(): Promise<void> {
    const { signal } = this.#stopping;
    const { clock } = this.#user;
    for (let pause = FIRST_PAUSE; !signal.aborted; this.#attempts++) {
      let cause: unknown;
      try {
        const connection = await this.#connect();
        const since = clock.now();
        cause = await connection.closed();
        if (clock.now() - since > LONGEST_PAUSE) pause = FIRST_PAUSE;
      } catch (error) {
        cause = error;
        if (!this.#hasWorked && !signal.aborted && !mayPass(error)) this.#fail(error);
      }
      this.#user.disconnected();
      await this.#connection?.close();
      if (signal.aborted) return;
      this.reportWaiting(this.#hungUpFor ?? cause);
      this.#connection = this.#hungUpFor = undefined;
      await this.#pause(pause * (0.5 + Math.random() / 2));
      pause = Math.min(pause * 2, LONGEST_PAUSE);
    }
  }

  async #connect(): Promise<NatsConnection> {
    const { signal } = this.#stopping;
    const connection = await dial(this.#server, readCredentials(this.#env), signal);
    this.#connection = connection;
    signal.throwIfAborted();
    await this.#user.connected(connection);
    this.#hasWorked = true;
    if (!connection.isClosed()) {
      void this.#watch(connection);
      if (this.#hangUps < 2) this.#reportReady();
    }
    return connection;
  }

  /** The server tells of a forbidden subject, or of one subscription too many, only on the side, and keeps the connection. */
  async #watch(connection: NatsConnection): Promise<void> {
    for await (const status of connection.status()) {
      if (status.type !== "error") continue;
      if (isForbidden(status.error)) this.#fail(status.error);
      else if (status.error instanceof errors.ProtocolError) this.hangUp(status.error);
    }
  }

  #pause(delay: number): Promise<void> {
    return new Promise((resolve) => {
      if (this.#stopping.signal.aborted) return resolve();
      const cancel = this.#user.clock.setTimer(resolve, delay);
      this.#endPause = () => {
        cancel();
        resolve();
      };
    });
  }

  #fail(error: unknown): void {
    if (this.#stopping.signal.aborted) return;
    this.#stopping.abort();
    this.#user.failed(explained(this.#server.url, error));
  }

  #reportReady(): void {
    if (this.#ready) return;
    this.#ready = true;
    this.#reported.clear();
    this.#report({ ready: true, url: this.#server.url });
  }

  #report(status: JetStreamStatus): void {
    if (this.#stopping.signal.aborted) return;
    try {
      if (this.#onStatus) this.#onStatus(status);
      else if (!status.ready)
        warn(`${this.#kind} is waiting for ${status.cause.message}`, "GOPIPES_NATS_AWAY");
    } catch (error) {
      this.#user.failed(error);
    }
  }
}
