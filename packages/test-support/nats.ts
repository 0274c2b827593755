// A test's own view of a server, through the bare client.
import { execFileSync } from "node:child_process";
import { type ConsumerConfig, jetstream, jetstreamManager, type StreamConfig } from "@nats-io/jetstream";
import { connect, type NodeConnectionOptions } from "@nats-io/transport-node";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { pathOf } from "./installed.js";
import { startNats, type TestServer } from "./servers.js";

export const numbered = (count: number) => Array.from({ length: count }, (_, n) => `item ${n}`);

const version = pathOf("nats-server") ? execFileSync("nats-server", ["-v"], { encoding: "utf8" }) : "";
/** The 9 of 2.9.10, for the `nats-server` on the PATH. */
export const MINOR_VERSION = Number(/v2\.(\d+)/.exec(version)?.[1]);
/** A server of 2.10 or later. `.ci/run` installs the second beside an older one. */
export const NEWER_NATS = MINOR_VERSION >= 10 ? "nats-server" : "nats-server-2.10";

let subjects = 0;
export const newSubject = () => `test.s${++subjects}`;

export async function inspect(url: string, options: NodeConnectionOptions = {}) {
  const connection = await connect({ servers: url, reconnectTimeWait: 20, ...options });
  const manager = await jetstreamManager(connection);
  const streamOf = async (subject: string) => (await manager.streams.names(subject).next())[0];
  const messages = async (subject: string) => {
    const stream = await streamOf(subject);
    if (!stream) return [];
    const { first_seq: first, messages: length } = (await manager.streams.info(stream)).state;
    const all = Array.from({ length }, (_, n) => manager.streams.getMessage(stream, { seq: first + n }));
    return (await Promise.all(all)).map((message) => message!);
  };
  return {
    url,
    connection,
    manager,
    streamOf,
    messages,
    stored: async (subject: string) => (await messages(subject)).map((message) => message.string()),
    group: async (subject: string, group = "gopipes") =>
      manager.consumers.info((await streamOf(subject))!, group),
    addGroup: async (subject: string, config: Partial<ConsumerConfig>) =>
      manager.consumers.add((await streamOf(subject))!, config),
    /** Makes a stream on a new subject, as an operator would, and gives the subject. */
    async streamWith(texts: string[], config: Partial<StreamConfig> = {}) {
      const subject = newSubject();
      await manager.streams.add({ name: `S${subjects}`, subjects: [subject, `${subject}.>`], ...config });
      await Promise.all(texts.map((text) => jetstream(connection).publish(subject, text)));
      return subject;
    },
    [Symbol.asyncDispose]: () => connection.close(),
  };
}

/** One server for the tests of a suite. */
export function sharedServer(options?: Parameters<typeof startNats>[0]) {
  const nats = {} as Awaited<ReturnType<typeof inspect>>;
  let server: TestServer;
  beforeAll(async () => {
    server = await startNats(options);
    Object.assign(nats, await inspect(server.url));
  });
  afterAll(async () => {
    await nats.connection.close();
    await server.remove();
  });
  return nats;
}

/** A server for this test alone. */
export async function ownServer(options?: Parameters<typeof startNats>[0]) {
  const server = await startNats(options);
  onTestFinished(() => server.remove());
  return server;
}

export async function storedOn({ url }: TestServer, subject: string, options?: NodeConnectionOptions) {
  await using nats = await inspect(url, options);
  return await nats.stored(subject);
}
