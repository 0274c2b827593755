import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { installed } from "@gopipes/test-support/installed";
import { sharedServer } from "@gopipes/test-support/nats";
import { until } from "@gopipes/test-support/until";
import { describe, expect, test } from "vitest";
import {
  caughtUp,
  eventsIn,
  gopipes,
  ingest,
  messagesOf,
  moduleOf,
  parseLines,
  tempPath,
} from "./command.js";

const syslog = (host: string, message: string) => `<13>1 - ${host} app - - - ${message}`;
const gelf = (host: string, message: string) =>
  JSON.stringify({ version: "1.1", host, short_message: message });
const folder = () => dirname(tempPath("x"));

/** The messages in each file below `dir`, by its name with any stamp left out. */
function filesIn(dir: string) {
  const names = fs.readdirSync(dir, { recursive: true, encoding: "utf8" }).sort();
  const files: Record<string, string[]> = {};
  for (const name of names.filter((name) => fs.statSync(join(dir, name)).isFile())) {
    const bytes = fs.readFileSync(join(dir, name));
    const messages = messagesOf(String(name.endsWith(".gz") ? gunzipSync(bytes) : bytes));
    (files[name.replace(/\.\d{8}T[\d.]+Z/, ".STAMP")] ??= []).push(...messages);
  }
  return files;
}

async function run(args: string[], datagrams: string[]) {
  const service = await ingest(args);
  await service.send(...datagrams);
  await caughtUp(service.port);
  const ended = await service.stop();
  expect(ended.code).toBe(0);
  return ended;
}

test.for<[string, () => string[]]>([
  ["alone", () => []],
  ["with --workers", () => ["--workers", "2"]],
  ["with --spool", () => ["--spool", tempPath("spool")]],
  ["beside --out", () => ["--out", tempPath("out")]],
])("%s, each host's events go to its file for their date", async ([, flags]) => {
  const dir = folder();
  const service = await ingest(["--files", `${dir}/logs/{hostname}/{date}.jsonl`, ...flags()]);
  await service.send(syslog("web-1", "a"), syslog("../..", "b"), "no host", syslog("web-1", "c"));
  await until(() => expect(Object.values(filesIn(dir)).flat()).toHaveLength(4));
  expect(await service.stop()).toMatchObject({ code: 0, stdout: "" });
  const [name] = fs.readdirSync(`${dir}/logs/web-1`);
  expect(name).toBe(`${eventsIn(`${dir}/logs/web-1/${name}`)[0].receivedAt.slice(0, 10)}.jsonl`);
  expect(Object.entries(filesIn(dir)).map(([path, messages]) => [dirname(path), messages])).toEqual([
    ["logs/%2E.%2F.%2E", ["b"]],
    ["logs/127.0.0.1", ["no host"]],
    ["logs/web-1", ["a", "c"]],
  ]);
});

test("with --reliable, a line is in its file once its sender has the ack", async () => {
  const dir = folder();
  const service = await ingest(["--reliable", "--files", `${dir}/{hostname}`]);
  const sender = gopipes(["send", "--reliable", "--to", `127.0.0.1:${service.port}`]);
  sender.child.stdin!.end(`${syslog("a", "1")}\n${syslog("b", "2")}\n`);
  expect((await sender.ended).code).toBe(0);
  await service.stop("SIGKILL");
  expect(filesIn(dir)).toEqual({ a: ["1"], b: ["2"] });
});

test("a placeholder reaches an event's own members, also after --pipeline, whose events may be anything", async () => {
  const dir = folder();
  const stages = moduleOf(`
    const events = [
      { message: "a", timestamp: "2020-02-03T23:00:00-02:00", tags: { "service.name": "pay" }, team: 7 },
      { message: "b", timestamp: "2020-02-03T00:00:00Z", tags: Object.create({ "service.name": "inherited" }) },
      "text",
    ];
    export default (prev) => FlatMapPipe.newWithPipeline(prev, () => events);`);
  const template = `${dir}/{tags.service.name}/{team}/{date}`;
  const { stderr } = await run(["--pipeline", stages, "--files", template], ["go"]);
  expect(filesIn(dir)).toMatchObject({ "pay/7/2020-02-04": ["a"], "@none/@none/2020-02-03": ["b"] });
  expect([fs.readdirSync(`${dir}/@none/@none`).length, stderr.includes("warning")]).toEqual([2, false]);
});

test("above --max-names, events go to one file, which is said once and counted", async () => {
  const dir = folder();
  const hosts = ["a\0/", "b", "c", "d"];
  const { stderr } = await run(
    ["--format", "gelf", "--files", `${dir}/{hostname}`, "--max-names", "2"],
    hosts.map((host, n) => gelf(host, `${n}`)),
  );
  expect(filesIn(dir)).toEqual({ "a%00%2F": ["0"], b: ["1"], "@overflow": ["2", "3"] });
  expect(stderr.match(/^warning: the bound of 2 keys is reached/gm)).toHaveLength(1);
  expect(stderr).toContain("--files sent 2 events to @overflow; --max-names is 2");
});

test("no event can name the service's other files", async () => {
  const dir = folder();
  const others = ["out", "rejects", "report", "spool"];
  const service = await ingest([
    "--files",
    `${dir}/{hostname}`,
    ...others.flatMap((name) => [`--${name}`, join(dir, name)]),
  ]);
  await service.send(...others.map((name) => syslog(name, name)));
  await until(() => expect(eventsIn(`${dir}/@overflow`)).toHaveLength(4));
  expect((await service.stop()).code).toBe(0);
  expect([eventsIn(`${dir}/out`).length, eventsIn(`${dir}/rejects`).length]).toEqual([4, 0]);
});

test("a host's earlier dates are rotated and compressed, and only the latest are kept", async () => {
  const dir = folder();
  fs.mkdirSync(`${dir}/web`);
  for (const date of ["2020-01-01", "2020-01-02", "2020-01-03"]) {
    fs.writeFileSync(`${dir}/web/${date}.jsonl`, `{"message":"${date}"}\n`);
    fs.utimesSync(`${dir}/web/${date}.jsonl`, new Date(date), new Date(date));
  }
  const flags = [
    "--files",
    `${dir}/{hostname}/{date}.jsonl`,
    "--rotate-every",
    "1d",
    "--keep",
    "2",
    "--compress",
  ];
  await run(flags, [syslog("other", "now")]);
  expect(filesIn(`${dir}/web`)).toEqual({
    "2020-01-02.jsonl.STAMP.gz": ["2020-01-02"],
    "2020-01-03.jsonl.STAMP.gz": ["2020-01-03"],
  });
});

test("rotation acts on --out, --rejects and --files at once", async () => {
  const dir = folder();
  const files = ["--out", `${dir}/out`, "--rejects", `${dir}/rejects`, "--files", `${dir}/by/{hostname}`];
  await run(
    ["--format", "syslog", ...files, "--rotate", "1B", "--keep", "1", "--compress"],
    ["1", "2", "3"].flatMap((n) => [syslog("h", n), n]),
  );
  const each = ["out", "rejects", "by/h"].flatMap((name) => [
    [name, ["3"]],
    [`${name}.STAMP.gz`, ["2"]],
  ]);
  expect(filesIn(dir)).toEqual(Object.fromEntries(each));
});

test("--rotate-every rotates quiet rejects while the events go to standard output", async () => {
  const dir = folder();
  const service = await ingest([
    "--format",
    "syslog",
    "--rejects",
    `${dir}/rejects`,
    "--rotate-every",
    "50ms",
  ]);
  await service.send("bad", syslog("h", "good"));
  await until(() => expect(filesIn(dir)).toEqual({ rejects: [], "rejects.STAMP": ["bad"] }));
  expect(parseLines((await service.stop()).stdout)).toHaveLength(1);
});

describe.runIf(installed("nats-server"))("with a NATS server", () => {
  const nats = sharedServer();

  test("consume rotates, compresses and deletes too", async () => {
    const [dir, subject] = [
      folder(),
      await nats.streamWith(["1", "2", "3"].map((n) => `{"message":"${n}"}`)),
    ];
    const flags = ["--out", `${dir}/out`, "--rotate", "1B", "--keep", "1", "--compress"];
    const consumer = gopipes(["consume", "--nats", nats.url, "--subject", subject, ...flags]);
    await until(() => expect(filesIn(dir)).toEqual({ out: ["3"], "out.STAMP.gz": ["2"] }));
    expect((await consumer.stop()).code).toBe(0);
  });
});

test("SIGHUP reopens the files", async () => {
  const dir = folder();
  const service = await ingest(["--files", `${dir}/{hostname}.jsonl`]);
  await service.send(syslog("h", "before"));
  await until(() => expect(filesIn(dir)).toEqual({ "h.jsonl": ["before"] }));
  fs.renameSync(`${dir}/h.jsonl`, `${dir}/h.old`);
  service.child.kill("SIGHUP");
  await service.said("reopened");
  await service.send(syslog("h", "after"));
  await until(() => expect(filesIn(dir)).toEqual({ "h.old": ["before"], "h.jsonl": ["after"] }));
});

test("a repeated --files and doubtful placeholders are told at the start", async () => {
  const dir = folder();
  const template = `${dir}/{host}/{hostnmae}/{tag.env}/{tags}/{source}/{colour}/{fields.user}/{app}`;
  const { stderr } = await (await ingest(["--files", `${dir}/first/{app}`, "--files", template])).stop();
  expect(stderr.match(/^warning: (?:--files|\{).*/gm)).toEqual([
    expect.stringContaining("--files is repeated, and only the last counts"),
    expect.stringMatching(/\{host\} .* did you mean \{hostname\}\?$/),
    expect.stringMatching(/\{hostnmae\} .* did you mean \{hostname\}\?$/),
    expect.stringMatching(/\{tag.env\} .* did you mean \{tags.env\}\?$/),
    expect.stringContaining("{tags} in --files has members"),
    expect.stringContaining("{source} in --files can make a new file for each event"),
    expect.stringMatching(/\{colour\} .* is no field of an event, so events may all go to @none$/),
  ]);
  expect(fs.readdirSync(dir)).toEqual([]);
});

test.for<[string[], string]>([
  [["--files", "/dev/null/{app}"], 'cannot write files in "/dev/null"'],
  [["--spool", "spool", "--files", "spool/logs/{app}"], '"spool" is in use for something else'],
])("%j is refused at the start", async ([args, cause]) => {
  const ended = await gopipes(["ingest", "--listen", "127.0.0.1:0", ...args], { cwd: folder() }).ended;
  expect(ended).toEqual({ code: 1, stdout: "", stderr: expect.stringMatching(/^error: .*\n$/) });
  expect(ended.stderr).toContain(cause);
});
