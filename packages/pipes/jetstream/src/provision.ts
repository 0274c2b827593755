// Finds the stream and the consumer, or makes them. One that exists is never changed.
import { shown } from "@gopipes/core/author";
import {
  AckPolicy,
  type ClusterInfo,
  type ConsumerInfo,
  DeliverPolicy,
  DiscardPolicy,
  JetStreamApiCodes,
  JetStreamApiError,
  type JetStreamManager,
  jetstreamManager,
  StorageType,
  type StreamConfig,
  type StreamInfo,
} from "@nats-io/jetstream";
import { type NatsConnection, nanos } from "@nats-io/transport-node";
import { HOW_TO_GET_A_LEADER } from "./codes.js";
import { isForbidden, mayPass, Outage } from "./faults.js";
import { streamNameFor } from "./names.js";
import { faultForNewGroup, faultForSink, faultOfGroup, riskForSink, riskOfGroup } from "./settings.js";

export interface Group {
  readonly subject: string;
  readonly name: string;
  readonly ackWait: number;
}

/** Hears of a setting that can lose messages. */
type OnRisk = (risk: string) => void;

/** Gives `undefined` to a user who may only publish, who cannot look for the stream, and need not. */
export async function streamToFill(
  connection: NatsConnection,
  subject: string,
  onRisk: OnRisk,
): Promise<StreamConfig | undefined> {
  const stream = await streamFor(connection, subject).catch((error: unknown) => {
    if (!isForbidden(error)) throw error;
  });
  if (!stream) return undefined;
  const { config, cluster } = stream;
  const [name, fault, risk] = [nameOf(stream), faultForSink(config), riskForSink(config)];
  if (fault) throw new Error(`${name} ${fault}; choose a subject of another stream`);
  checkLeader(name, cluster);
  if (risk) onRisk(`${name} ${risk}`);
  return config;
}

export async function consumerFor(
  connection: NatsConnection,
  group: Group,
  onRisk: OnRisk,
): Promise<ConsumerInfo> {
  const stream = await streamFor(connection, group.subject);
  const { consumers } = await manage(connection);
  const consumer = await findOrMake(
    () => consumers.info(stream.config.name, group.name).catch(ignoreMissing),
    () => {
      const fault = faultForNewGroup(stream.config, group.subject);
      if (fault) throw new Error(`${nameOf(stream)} ${fault}; make the group yourself, with no filter`);
      checkLeader(nameOf(stream), stream.cluster);
      return consumers.add(stream.config.name, {
        durable_name: group.name,
        filter_subject: group.subject,
        deliver_policy: DeliverPolicy.All,
        ack_policy: AckPolicy.Explicit,
        ack_wait: nanos(group.ackWait),
        // The default, 1,000, is for the whole group, and one member that dies would use it up. Each bounds itself.
        max_ack_pending: -1,
      });
    },
  );
  const name = `the group ${shown(group.name)} of ${nameOf(stream)}`;
  const [fault, risk] = [faultOfGroup(consumer.config, group.subject), riskOfGroup(consumer.config)];
  if (fault) throw new Error(`${name} ${fault}; choose another group`);
  checkLeader(name, consumer.cluster);
  if (risk) onRisk(`${name} ${risk}`);
  return consumer;
}

async function streamFor(connection: NatsConnection, subject: string): Promise<StreamInfo> {
  const { streams } = await manage(connection);
  return findOrMake(
    async () => {
      const [name, ...others] = await streams.names(subject).next();
      if (others.length > 0)
        throw new Error(`${shown(subject)} spans several streams; give a subject that one holds`);
      return name === undefined ? name : streams.info(name);
    },
    // The duplicate window is left to the server, which gives two minutes, or its own limit if that is less.
    () =>
      streams.add({
        name: streamNameFor(subject),
        subjects: [subject],
        storage: StorageType.File,
        // If it is given a limit later, a full stream makes its publishers wait, and forgets nothing.
        discard: DiscardPolicy.New,
      }),
  );
}

function nameOf(stream: StreamInfo): string {
  return `the stream ${shown(stream.config.name)}`;
}

function checkLeader(name: string, cluster: ClusterInfo | undefined): void {
  if (cluster && !cluster.leader) throw new Outage(`${name} has no leader; ${HOW_TO_GET_A_LEADER}`);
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
