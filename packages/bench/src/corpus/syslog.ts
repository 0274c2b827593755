// Three in five are RFC 3164, and the rest RFC 5424. Every field is drawn afresh for each datagram.
import { type Corpus, CORPUS_SIZE, type Fields, generate, type Sample } from "./corpus.js";
import type { Random } from "./random.js";
import { address, hostname, list, moment, NOUNS, sentence } from "./words.js";

/** Receivers disagree on the names of 12 to 15, so those are not sent. */
const FACILITIES = [
  ...list("kern user mail daemon auth syslog lpr news uucp cron authpriv ftp").entries(),
  ...Array.from({ length: 8 }, (_, local) => [16 + local, `local${local}`] as const),
];
const SEVERITIES = list("emerg alert crit err warning notice info debug");
const MONTHS = list("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec");
const APPS = list(`sshd CRON kernel systemd systemd-logind sudo su nginx haproxy postgres mysqld named ntpd
  dhclient dockerd containerd kubelet postfix/smtpd postfix/qmgr dovecot smbd auditd NetworkManager
  dbus-daemon billing-api checkout search.indexer redis-server keepalived openvpn`);
const MESSAGE_IDS = list("REQ AUDIT LOGIN CONN_CLOSE E1042 JOB");
/** With their minutes east of UTC. */
const ZONES = Object.entries({
  Z: 0,
  "+00:00": 0,
  "+01:00": 60,
  "-05:00": -300,
  "-08:00": -480,
  "+05:30": 330,
});

type Time = [written: string, utc: string];
type StructuredData = Record<string, Record<string, string>>;

function traditionalTime(random: Random): Time {
  const date = new Date(moment(random));
  const utc = date.toISOString();
  return [`${MONTHS[date.getUTCMonth()]} ${String(date.getUTCDate()).padStart(2)} ${utc.slice(11, 19)}`, utc];
}

function rfc3339Time(random: Random): Time {
  const [time, [zone, east]] = [moment(random), random.pick(ZONES)];
  const fraction = random
    .fraction()
    .toFixed(random.pick([0, 3, 6, 6]))
    .slice(1);
  const clock = (at: number): string => new Date(at).toISOString().slice(0, 19) + fraction;
  return [clock(time + east * 60_000) + zone, `${clock(time)}Z`];
}

function structuredData(random: Random): StructuredData {
  const elements: StructuredData[] = [
    { timeQuality: { tzKnown: "1", isSynced: String(random.below(2)) } },
    { meta: { sequenceId: String(random.number(7)) } },
    { origin: { ip: address(random) } },
    { "req@32473": { id: random.hex(8), [random.pick(NOUNS)]: random.chance(0.2) ? 'a "b" [c]' : "ok" } },
  ];
  return Object.assign({}, ...random.several(2, () => random.pick(elements))) as StructuredData;
}

function structuredText(data: StructuredData): string {
  const parameter = ([name, value]: [string, string]): string =>
    ` ${name}="${value.replace(/["\\\]]/g, "\\$&")}"`;
  return Object.entries(data)
    .map(([id, parameters]) => `[${id}${Object.entries(parameters).map(parameter).join("")}]`)
    .join("");
}

function sample(random: Random): Sample {
  const [[code, facility], level] = [random.pick(FACILITIES), random.below(8)];
  const modern = random.chance(0.4);
  // Relays put RFC 3339 times into RFC 3164.
  const [time, timestamp] = modern || random.chance(0.15) ? rfc3339Time(random) : traditionalTime(random);
  const [host, app] = [hostname(random), random.pick(APPS)];
  const procId = random.chance(0.75) ? String(100 + random.number(6)) : undefined;
  const msgId = modern && random.chance(0.5) ? random.pick(MESSAGE_IDS) : undefined;
  const data = modern && random.chance(0.3) ? structuredData(random) : undefined;
  const message = sentence(random, random.chance(0.03) ? 100 + random.number(3) : 10 + random.below(75));
  const header = modern
    ? `1 ${time} ${host} ${app} ${procId ?? "-"} ${msgId ?? "-"} ${data ? structuredText(data) : "-"}`
    : `${time} ${host} ${app}${procId ? `[${procId}]` : ""}:`;
  const names = {
    format: "syslog",
    facility,
    severity: SEVERITIES[level],
    hostname: host,
    app,
    procId,
    msgId,
  };
  return {
    text: `<${code * 8 + level}>${header} ${message}${random.chance(0.2) ? "\n" : ""}`,
    events: [{ ...names, timestamp, structuredData: data, message }],
  };
}

const NAMES = list("format facility severity hostname app procId msgId");

/**
 * rsyslog writes `-` for an absent field, structured data as it came, and the space after a tag. Receivers
 * differ in the zone and the decimals of a time, and in the year that they guess.
 */
function plain(event: Fields): string {
  const { timestamp, structuredData: data = "-", message } = event;
  return JSON.stringify([
    NAMES.map((name) => event[name] ?? "-"),
    new Date(String(timestamp)).toJSON()?.slice("2025-".length),
    typeof data === "string" ? data : structuredText(data as StructuredData),
    String(message).replace(/^ /, ""),
  ]);
}

export const syslog = (size = CORPUS_SIZE): Corpus => generate(size, sample, plain);
