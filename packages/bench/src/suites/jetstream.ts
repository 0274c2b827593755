import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { GeneratorPipe } from "@gopipes/generator";
import { JetStreamSink, JetStreamSource } from "@gopipes/jetstream";
import { ConsumePipe } from "@gopipes/null-consume";
import { AckPolicy, jetstream, jetstreamManager } from "@nats-io/jetstream";
import { connect, type NatsConnection } from "@nats-io/transport-node";
import type { Run, Suite } from "../suite.js";

const COUNT = 100_000;
/** The pipes' default, for both what awaits its ack and what is fetched ahead. */
const WINDOW = 1024;
const GROUP = "bench";
const LONGEST_LIFE = 240_000;

/** The subject is also its stream's name. */
interface Job {
  readonly url: string;
  readonly connection: NatsConnection;
  readonly subject: string;
  readonly count: number;
}

/** Each about as long as a syslog event's line. */
function* lines(count: number): Generator<string> {
  for (let n = 0; n < count; n++) yield `{"n":${n},"message":"${"x".repeat(230)}"}`;
}

async function startServer(): Promise<{ readonly url: string } & AsyncDisposable> {
  const dir = mkdtempSync(join(tmpdir(), "gopipes-bench-"));
  const child = spawn("nats-server", ["-js", "-sd", dir, "-a", "127.0.0.1", "-p", "-1"], {
    stdio: ["ignore", "ignore", "pipe"],
    env: { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` },
    timeout: LONGEST_LIFE,
  });
  const ended = once(child, "close").finally(() => rmSync(dir, { recursive: true }));
  let log = "";
  const address = await new Promise<string>((resolve, reject) => {
    child.stderr.on("data", (chunk) => {
      const found = /client connections on (\S+)[^]*Server is ready/.exec((log += String(chunk)))?.[1];
      if (found) resolve(found);
    });
    ended.then(() => reject(new Error(`nats-server did not start: ${log}`)), reject);
  });
  return {
    url: `nats://${address}`,
    async [Symbol.asyncDispose]() {
      child.kill("SIGKILL");
      await ended;
    },
  };
}

/** Times `work` on a new server, after a run of a tenth the size for the compiler. */
async function timed(work: (job: Job) => Promise<unknown>, { filled = false } = {}): Promise<Run> {
  await using server = await startServer();
  const connection = await connect({ servers: server.url, reconnect: false });
  const { streams, consumers } = await jetstreamManager(connection);
  const trial = async (subject: string, count: number): Promise<Run> => {
    const job = { url: server.url, connection, subject, count };
    await streams.add({ name: subject, subjects: [subject] });
    if (filled) await publishWithPipe(job);
    const group = { durable_name: GROUP, ack_policy: AckPolicy.Explicit, max_ack_pending: -1 };
    if (filled) await consumers.add(subject, group);

    const [start, cpuBefore] = [performance.now(), process.cpuUsage()];
    const result = await work(job);
    const [time, { user, system }] = [performance.now() - start, process.cpuUsage(cpuBefore)];

    const { messages, bytes } = (await streams.info(subject)).state;
    const unacked = filled ? (await consumers.info(subject, GROUP)).num_ack_pending : 0;
    return {
      score: count / time,
      proof: `${messages} stored in ${bytes} bytes, ${unacked} not acked, result ${String(result)}`,
      extras: { "Client's CPU, µs a message": (user + system) / count },
    };
  };
  await trial("warm", COUNT / 10);
  const run = await trial("events", COUNT);
  await connection.close();
  return run;
}

async function publishWithPipe({ url, subject, count }: Job): Promise<void> {
  await JetStreamSink.newWithPipeline(GeneratorPipe.from(lines(count)), url, subject, { env: {} }).done;
}

async function publishWithClient({ connection, subject, count }: Job): Promise<void> {
  const client = jetstream(connection);
  const shared = lines(count);
  let serial = 0;
  const publishInTurn = async (): Promise<void> => {
    for (const line of shared) await client.publish(subject, line, { msgID: `sixteen-letters-.${++serial}` });
  };
  await Promise.all(Array.from({ length: WINDOW }, publishInTurn));
}

async function consumeWithPipe({ url, subject, count }: Job): Promise<number> {
  let [seen, checksum] = [0, 0];
  const source = JetStreamSource.new(url, subject, { group: GROUP, env: {} });
  await ConsumePipe.newWithPipeline(source, ({ data }) => {
    checksum = crc32(data, checksum);
    if (++seen === count) void source.close();
  }).done;
  await source.done;
  return checksum;
}

async function consumeWithClient({ connection, subject, count }: Job): Promise<number> {
  let [seen, checksum] = [0, 0];
  const consumer = await jetstream(connection).consumers.get(subject, GROUP);
  for await (const message of await consumer.consume({ max_messages: WINDOW })) {
    checksum = crc32(message.data, checksum);
    if (++seen < count) message.ack();
    else if (await message.ackAck()) break;
  }
  return checksum;
}

const common = { unit: "thousand messages a second", baselines: ["@nats-io/jetstream"] };

export const publish: Suite = {
  ...common,
  title: "Publishing to JetStream, with message ids and 1,024 awaiting their acks",
  contenders: {
    "gopipes JetStreamSink": () => timed(publishWithPipe),
    "@nats-io/jetstream": () => timed(publishWithClient),
  },
};

export const consume: Suite = {
  ...common,
  title: "Consuming from JetStream, with an ack for each message",
  contenders: {
    "gopipes JetStreamSource": () => timed(consumeWithPipe, { filled: true }),
    "@nats-io/jetstream": () => timed(consumeWithClient, { filled: true }),
  },
};
