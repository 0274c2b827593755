import { createSocket, type RemoteInfo, type Socket } from "node:dgram";
import { once } from "node:events";
import { isIPv4 } from "node:net";
import { afterGrace, checkInteger, checkNumber, checkObject, refuse } from "@gopipes/core/author";

/** Real milliseconds that a datagram is held back for, if no other comes to overtake it. */
const LONGEST_HOLD = 10;
const BUFFER_SIZE = 4 * 2 ** 20;

interface Address {
  readonly host: string;
  readonly port: number;
}

/** Each chance is from 0, the default, to 1, and holds in both directions. */
export interface LossyLinkOptions {
  /** The same seed does the same to the nth datagram of the nth client, in each direction. The default is 1. */
  readonly seed?: number | undefined;
  readonly loss?: number | undefined;
  /** The chance that a datagram which is not lost arrives twice. */
  readonly repeat?: number | undefined;
  /** The chance that it is held back until the next one that is not has passed, or for 10 ms. */
  readonly reorder?: number | undefined;
}

/** One direction's counts. Once nothing is held back, `sent = received - lost + repeated`. */
export interface LinkCounts {
  received: number;
  lost: number;
  repeated: number;
  /** Datagrams that were held back. */
  reordered: number;
  sent: number;
}

export interface LinkStats {
  readonly clients: number;
  readonly toServer: Readonly<LinkCounts>;
  readonly toClients: Readonly<LinkCounts>;
}

type Chances = Readonly<Record<"loss" | "repeat" | "reorder", number>>;

/**
 * A UDP relay on loopback that loses, repeats and reorders. Clients send to its `address`, and the
 * server sees each of them as a port of its own.
 *
 * @example
 * await using link = await LossyLink.new(server.address, { seed: 7, loss: 0.2, repeat: 0.1, reorder: 0.1 });
 * const client = await UDPPipe.new({ connect: link.address });
 */
export class LossyLink implements AsyncDisposable {
  static async new(server: Address, options: LossyLinkOptions = {}): Promise<LossyLink> {
    const link = new LossyLink(server, options);
    await once(link.#front.bind(0, link.#server.host), "listening");
    link.#port = link.#front.address().port;
    return link;
  }

  readonly #server: Address;
  readonly #seed: number;
  readonly #chances: Chances;
  readonly #front: Socket;
  readonly #sockets: Socket[] = [];
  readonly #paths: Path[] = [];
  readonly #clients = new Map<string, Path>();
  readonly #toServer = noCounts();
  readonly #toClients = noCounts();
  #port = 0;
  #closed: Promise<unknown> | undefined;

  private constructor(server: Address, options: LossyLinkOptions) {
    const { host, port } = checkObject("LossyLink server", server);
    const { seed = 1, loss = 0, repeat = 0, reorder = 0 } = checkObject("LossyLink options", options);
    if (host !== "::1" && !(isIPv4(host) && host.startsWith("127.")))
      refuse("LossyLink server host", 'a loopback address, such as "127.0.0.1" or "::1"', host);
    this.#server = { host, port: checkInteger("LossyLink server port", port, { min: 1, max: 65_535 }) };
    this.#seed = checkInteger("LossyLink seed", seed, { min: 0, max: 2 ** 32 - 1 });
    this.#chances = { loss, repeat, reorder };
    for (const [name, chance] of Object.entries(this.#chances))
      checkNumber(`LossyLink ${name}`, chance, { min: 0, max: 1 });
    this.#front = this.#socket().on("message", (data, from) => this.#pathFrom(from).carry(data));
  }

  /** Where clients send to. */
  get address(): Address {
    return { host: this.#server.host, port: this.#port };
  }

  stats(): LinkStats {
    return {
      clients: this.#clients.size,
      toServer: { ...this.#toServer },
      toClients: { ...this.#toClients },
    };
  }

  /** Closes the sockets. What is still held back is never sent. It can be called twice. */
  async close(): Promise<void> {
    for (const path of this.#paths) path.stopTimer();
    await (this.#closed ??= Promise.all(this.#sockets.map((socket) => once(socket.close(), "close"))));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #pathFrom({ address, port }: RemoteInfo): Path {
    const client = `${address} ${port}`;
    const known = this.#clients.get(client);
    if (known) return known;
    const back = this.#socket().bind(0, this.#server.host);
    const there = this.#path(this.#toServer, back, this.#server);
    const home = this.#path(this.#toClients, this.#front, { host: address, port });
    back.on("message", (data) => home.carry(data));
    this.#clients.set(client, there);
    return there;
  }

  #path(counts: LinkCounts, socket: Socket, { host, port }: Address): Path {
    const random = seeded(scramble(this.#seed) ^ scramble(this.#paths.length + 1));
    const path = new Path(this.#chances, random, counts, (data) => socket.send(data, port, host, () => {}));
    this.#paths.push(path);
    return path;
  }

  #socket(): Socket {
    const socket = createSocket({
      type: isIPv4(this.#server.host) ? "udp4" : "udp6",
      recvBufferSize: BUFFER_SIZE,
    });
    this.#sockets.push(socket);
    return socket;
  }
}

/** One client's datagrams in one direction. Its dice are its own, so other traffic does not change its fate. */
class Path {
  readonly #held: Buffer[] = [];
  #cancel: (() => void) | undefined;

  constructor(
    readonly chances: Chances,
    readonly random: () => number,
    readonly counts: LinkCounts,
    readonly transmit: (data: Buffer) => void,
  ) {}

  carry(data: Buffer): void {
    const { chances, counts } = this;
    const [lost, repeated, reordered] = [chances.loss, chances.repeat, chances.reorder].map(
      (chance) => this.random() < chance,
    );
    counts.received++;
    if (lost) {
      counts.lost++;
      return;
    }
    if (repeated) counts.repeated++;
    const copies = repeated ? [data, data] : [data];
    if (!reordered) return this.#release(copies);
    counts.reordered++;
    this.#held.push(...copies);
    this.#cancel ??= afterGrace(() => this.#release([]), LONGEST_HOLD);
  }

  stopTimer(): void {
    this.#cancel?.();
    this.#cancel = undefined;
  }

  #release(first: Buffer[]): void {
    this.stopTimer();
    for (const data of [...first, ...this.#held.splice(0).reverse()]) {
      this.counts.sent++;
      this.transmit(data);
    }
  }
}

function noCounts(): LinkCounts {
  return { received: 0, lost: 0, repeated: 0, reordered: 0, sent: 0 };
}

/** Numbers from 0 up to 1: a counter with an odd stride, scrambled. */
function seeded(state: number): () => number {
  return () => scramble((state = (state + 0x9e3779b9) | 0)) / 2 ** 32;
}

function scramble(bits: number): number {
  for (let round = 0; round < 3; round++) bits = Math.imul(bits ^ (bits >>> 16), 0x45d9f3b);
  return (bits ^ (bits >>> 16)) >>> 0;
}
