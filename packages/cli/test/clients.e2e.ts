// Real senders. Those for `logger` alone are in ingest.integration.ts.
import { installed } from "@gopipes/test-support/installed";
import { StatsD } from "hot-shots";
import { expect, test } from "vitest";
import { ingest, parseLines } from "./command.js";
import { rsyslog } from "./rsyslog.js";

async function heardFromHotShots(flags: string[], options: object, speak: (client: StatsD) => void) {
  const service = await ingest(flags);
  const client = new StatsD({ host: "127.0.0.1", port: service.port, includeDataDogTags: false, ...options });
  speak(client);
  await new Promise((resolve) => client.close(resolve));
  const { stdout } = await service.stop();
  return parseLines(stdout).map(({ receivedAt, source, format, ...fields }) => {
    expect(`${format} ${source} ${receivedAt}`).toMatch(/^statsd 127\.0\.0\.1:\d+ \S+Z$/);
    return fields;
  });
}

const WAYS: [name: string, flags: string[], options: object][] = [
  ["a datagram each", [], {}],
  ["buffered", ["--format", "statsd"], { maxBufferSize: 1432 }],
];

test.each(WAYS)("hot-shots gives every kind of metric, %s", async (_, flags, options) => {
  const events = await heardFromHotShots(flags, options, (client) => {
    client.increment("jobs", 3, { dc: "ams", url: "http://a/b" });
    client.decrement("jobs", 1, ["canary"]);
    client.gauge("heat", 21.5);
    client.gaugeDelta("heat", -2);
    client.timing("größe", 320);
    client.histogram("wait", 1e-7);
    client.distribution("size", 12);
    client.set("peers", "ada");
    client.event("déploy", "one\ntwo", { alert_type: "info" }, ["env:test"]);
    client.check("db", client.CHECKS.CRITICAL, { message: "no reply" });
  });
  expect(events).toEqual([
    { name: "jobs", type: "counter", values: [3], tags: { dc: "ams", url: "http_//a/b" } },
    { name: "jobs", type: "counter", values: [-1], tags: { canary: "" } },
    { name: "heat", type: "gauge", values: [21.5] },
    { name: "heat", type: "gauge", values: [-2], delta: true },
    { name: "größe", type: "timer", values: [320] },
    { name: "wait", type: "histogram", values: [1e-7] },
    { name: "size", type: "distribution", values: [12] },
    { name: "peers", type: "set", values: ["ada"] },
    { name: "déploy", type: "event", message: "one\ntwo", tags: { env: "test" }, extensions: { t: "info" } },
    { name: "db", type: "check", status: 2, message: "no reply" },
  ]);
});

test.each(WAYS)(
  "hot-shots in its Telegraf mode gives its tags with every type, %s",
  async (_, flags, options) => {
    const telegraf = { ...options, telegraf: true, globalTags: { dc: "ams" } };
    const events = await heardFromHotShots(flags, telegraf, (client) => {
      client.increment("jobs", 3, { route: "/cart/:id", queue: "mail [bulk]; #2" });
      client.decrement("jobs", 1, ["canary"]);
      client.gauge("heat", 21.5);
      client.gaugeDelta("heat", -2);
      client.timing("Users#show", 320);
      client.histogram("wait", 1e-7);
      client.set("peers", "10.0.0.1:80");
    });
    const tags = { dc: "ams" };
    expect(events).toEqual([
      // The client itself replaces the colon.
      {
        name: "jobs",
        type: "counter",
        values: [3],
        tags: { ...tags, route: "/cart/_id", queue: "mail [bulk]; #2" },
      },
      { name: "jobs", type: "counter", values: [-1], tags: { ...tags, canary: "" } },
      { name: "heat", type: "gauge", values: [21.5], tags },
      { name: "heat", type: "gauge", values: [-2], delta: true, tags },
      { name: "Users#show", type: "timer", values: [320], tags },
      { name: "wait", type: "histogram", values: [1e-7], tags },
      { name: "peers", type: "set", values: ["10.0.0.1:80"], tags },
    ]);
  },
);

test("hot-shots passes on the tags that a program writes in a name, or with a # each", async () => {
  const events = await heardFromHotShots([], {}, (client) => {
    for (const name of ["open,db=pg:5432", "open#db=pg:5432", "open;db=pg:5432", "open[db=pg:5432]"])
      client.gauge(name, 7, ["#dc:ams", "#beta"]);
  });
  const event = { name: "open", type: "gauge", values: [7], tags: { db: "pg:5432", dc: "ams", beta: "" } };
  expect(events).toEqual([event, event, event, event]);
});

test.runIf(installed("rsyslogd", "logger"))("rsyslog forwards an event in each of its formats", async () => {
  const templates = ["TraditionalForwardFormat", "ForwardFormat", "SyslogProtocol23Format"];
  // The traditional format names no zone, so this also shows that --timezone is the sender's.
  const zone = "Asia/Kolkata";
  const service = await ingest(["--format", "syslog", "--timezone", zone]);
  const forward = `type="omfwd" protocol="udp" target="127.0.0.1" port="${service.port}"`;
  const relay = await rsyslog(
    `if $programname == "backup" then {
       ${templates.map((name) => `action(${forward} template="RSYSLOG_${name}")`).join("\n")}
     }`,
    { env: { TZ: "IST-5:30" } },
  );
  relay.log("-p", "local3.err", "-t", "backup", "--id=42", 'café: "disk" is [full]');
  await service.printed(templates.length);

  for (const event of parseLines((await service.stop()).stdout)) {
    expect(event).toMatchObject({ facility: "local3", severity: "err", hostname: "relay", app: "backup" });
    expect(event.procId).toMatch(/^\d+$/);
    // In RFC 5424, rsyslog sends the space after the tag as a part of the message.
    expect(event.message.trimStart()).toBe('café: "disk" is [full]');
    expect(Math.abs(Date.parse(event.timestamp) - Date.parse(event.receivedAt))).toBeLessThan(60_000);
  }
});
