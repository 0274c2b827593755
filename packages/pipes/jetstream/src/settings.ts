// Judges a stream or a consumer that someone else has made. A fault is a setting with which a pipe cannot
// work. A risk is one with which it works, and can lose messages.
import { shown } from "@gopipes/core/author";
import { AckPolicy, type ConsumerConfig, StorageType, type StreamConfig } from "@nats-io/jetstream";

const MILLISECOND = 1e6;

export function faultForSink(stream: Partial<StreamConfig>): string | undefined {
  if (stream.no_ack) return "has no_ack, so it never says that it has stored a message";
  if (stream.sealed) return "is sealed, so it takes no messages";
  if (stream.allow_msg_counter) return "has allow_msg_counter, so it takes only counts";
  return undefined;
}

export function riskForSink(stream: Partial<StreamConfig>): string | undefined {
  if (stream.storage === StorageType.Memory && stream.num_replicas === 1)
    return "has storage: memory, so a restart of its server loses messages that were acked";
  if (stream.persist_mode === "async")
    return "has persist_mode: async, so a crash of its server loses messages that were acked";
  return undefined;
}

export function faultOfGroup(group: Partial<ConsumerConfig>, subject: string): string | undefined {
  const { filter_subject: filter, filter_subjects: filters = [], priority_policy: priority = "none" } = group;
  if (group.deliver_subject) return "is not a pull consumer with explicit acks, as it has a deliver_subject";
  if (group.ack_policy !== AckPolicy.Explicit)
    return `is not a pull consumer with explicit acks, as it has ack_policy: ${group.ack_policy}`;
  if (filter && filter !== subject) return `reads ${shown(filter)} (filter_subject), not ${shown(subject)}`;
  if (filters.some((one) => one !== subject))
    return `reads ${filters.map((one) => shown(one)).join(" and ")} (filter_subjects), not ${shown(subject)}`;
  if (group.headers_only) return "has headers_only, so it gives no payloads";
  if (group.ack_wait && group.ack_wait < MILLISECOND)
    return `has an ack_wait of ${group.ack_wait} nanoseconds, so it repeats each message at once`;
  if (priority !== "none") return `has priority_policy: ${priority}, so it serves only its priority groups`;
  return undefined;
}

export function riskOfGroup({ max_deliver: most = -1 }: Partial<ConsumerConfig>): string | undefined {
  if (most <= 0) return undefined;
  return `has max_deliver: ${most}, so it skips a message that was fetched that often without an ack`;
}

/** A group's filter meets the subjects that messages are stored under, not those that they were sent to. */
export function faultForNewGroup(stream: Partial<StreamConfig>, subject: string): string | undefined {
  const { src, dest } = stream.subject_transform ?? {};
  if (!dest) return undefined;
  // A function in `dest` can stand for any number of words.
  const stored = dest.replace(/(?<=^|\.)[^.]*(\{\{|\$\d).*/, ">");
  if (!covers(src || ">", subject) || overlap(stored, subject)) return undefined;
  return `has a subject_transform, which stores ${shown(subject)} as ${shown(dest)}`;
}

function covers(pattern: string, subject: string): boolean {
  return everyWord(pattern, subject, (mine, theirs) =>
    mine === ">" ? "rest" : theirs !== ">" && (mine === "*" || mine === theirs),
  );
}

function overlap(a: string, b: string): boolean {
  return everyWord(a, b, (...words) =>
    words.includes(">") ? "rest" : words.includes("*") || words[0] === words[1],
  );
}

function everyWord(a: string, b: string, match: (a: string, b: string) => boolean | "rest"): boolean {
  const [left, right] = [a.split("."), b.split(".")];
  for (const [at, word] of left.entries()) {
    const other = right[at];
    const matched = other !== undefined && match(word, other);
    if (matched !== true) return matched === "rest";
  }
  return left.length === right.length;
}
