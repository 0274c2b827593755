// Finds the stream and the consumer, or makes them. One that exists is never changed.
import { shown } from "@gopipes/core/author";
import {
  AckPolicy,
  type ConsumerInfo,
  DeliverPolicy,
  DiscardPolicy,
  JetStreamApiCodes,
  JetStreamApiError,
  type JetStreamManager,
  jetstreamManager,
  StorageType,
  type StreamConfig,
} from "@nats-io/jetstream";
import { type NatsConnection, nanos } from "@nats-io/transport-node";
import { mayPass } from "./faults.js";
import { streamNameFor } from "./names.js";

export interface Group {
  readonly subject: string;
  readonly name: string;
  readonly ackWait: number;
}

const DUPLICATE_WINDOW = 120_000;

export async function streamFor(connection: NatsConnection, subject: string): Promise<StreamConfig> {
  const { streams } = await manage(connection);
  return findOrMake(
    async () => {
      const [name, ...others] = await streams.names(subject).next();
      if (others.length > 0)
        throw new Error(`${shown(subject)} spans several streams; give a subject that one holds`);
      return name === undefined ? name : (await streams.info(name)).config;
    },
    async () => {
      const { config } = await streams.add({
        name: streamNameFor(subject),
        subjects: [subject],
        storage: StorageType.File,
        // If it is given a limit later, a full stream makes its publishers wait, and forgets nothing.
        discard: DiscardPolicy.New,
        duplicate_window: nanos(DUPLICATE_WINDOW),
      });
      return config;
    },
  );
}

export async function consumerFor(connection: NatsConnection, group: Group): Promise<ConsumerInfo> {
  const stream = (await streamFor(connection, group.subject)).name;
  const { consumers } = await manage(connection);
  const consumer = await findOrMake(
    () => consumers.info(stream, group.name).catch(ignoreMissing),
    () =>
      consumers.add(stream, {
        durable_name: group.name,
        filter_subject: group.subject,
        deliver_policy: DeliverPolicy.All,
        ack_policy: AckPolicy.Explicit,
        ack_wait: nanos(group.ackWait),
        // The default, 1,000, is for the whole group, and one member that dies would use it up. Each bounds itself.
        max_ack_pending: -1,
      }),
  );
  const { deliver_subject: pushesTo, ack_policy: acks, filter_subject: reads } = consumer.config;
  const unfit = (why: string): Error =>
    new Error(`the group ${shown(group.name)} of the stream ${shown(stream)} ${why}; choose another group`);
  if (pushesTo || acks !== AckPolicy.Explicit) throw unfit("is not a pull consumer with explicit acks");
  if (reads && reads !== group.subject) throw unfit(`reads ${shown(reads)}, not ${shown(group.subject)}`);
  return consumer;
}

/** When a message was stored, in nanoseconds of the epoch, if it is there and this user may look. */
export async function timeOfMessage(
  connection: NatsConnection,
  stream: string,
  seq: number,
): Promise<string | undefined> {
  const { streams } = await manage(connection);
  const message = await streams.getMessage(stream, { seq }).catch((error: unknown) => {
    if (mayPass(error)) throw error;
  });
  if (!message) return undefined;
  const fraction = /\.(\d+)/.exec(message.timestamp)?.[1] ?? "";
  return `${Math.floor(Date.parse(message.timestamp) / 1000)}${fraction.padEnd(9, "0")}`;
}

function manage(connection: NatsConnection): Promise<JetStreamManager> {
  return jetstreamManager(connection, { checkAPI: false });
}

/** Another process may make it between the two steps, so a refusal is followed by a second look. */
async function findOrMake<T>(find: () => Promise<T | undefined>, make: () => Promise<T>): Promise<T> {
  const found = await find();
  if (found) return found;
  try {
    return await make();
  } catch (error) {
    const theirs = error instanceof JetStreamApiError && (await find());
    if (theirs) return theirs;
    throw error;
  }
}

function ignoreMissing(error: unknown): undefined {
  if (error instanceof JetStreamApiError && error.code === JetStreamApiCodes.ConsumerNotFound)
    return undefined;
  throw error;
}
