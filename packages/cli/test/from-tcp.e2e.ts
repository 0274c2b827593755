import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { certificates } from "@gopipes/test-support/certificates";
import { installed } from "@gopipes/test-support/installed";
import { summaryOf } from "@gopipes/test-support/summary";
import { asLines, closed, sender, write } from "@gopipes/test-support/tcp-sender";
import { describe, expect, test } from "vitest";
import {
  eventsIn,
  gopipes,
  launch,
  listening,
  MAIN,
  messagesOf,
  moduleOf,
  numbered,
  parseLines,
  stalledPipe,
  tempPath,
} from "./command.js";
import { rsyslog } from "./rsyslog.js";

const TCP = "tcp://127.0.0.1:0";
const { pem, key, pair } = certificates();
const tlsUrl = (more = "") => `tls://127.0.0.1:0?cert=${pem("server")}&key=${key("server")}${more}`;

const from = (urls: string[], flags: string[] = [], options = {}) =>
  listening(gopipes(["ingest", ...urls.flatMap((url) => ["--from", url]), ...flags], options), urls.length);

const fieldsOf = (event: object) => ({ ...event, receivedAt: undefined, source: undefined });

describe.runIf(installed("rsyslogd", "logger", "openssl"))("real senders", () => {
  test.each([
    ["with no certificate", false],
    ["with its certificate", true],
  ])("rsyslog %s gives the same fields over UDP, TCP and TLS, in both framings", async (_, isKnown) => {
    const service = await from(["udp://127.0.0.1:0", TCP, tlsUrl(isKnown ? `&ca=${pem("ca")}` : "")]);
    const [udp, tcp, tls] = service.ports;
    const secure =
      'StreamDriver="gtls" StreamDriverMode="1" StreamDriverAuthMode="x509/name" StreamDriverPermittedPeers="localhost"';
    const ways = ["traditional", "octet-counted"]
      .flatMap((framing) =>
        [`port="${tcp}"`, `port="${tls}" ${secure}`].map((to) => `${to} TCP_Framing="${framing}"`),
      )
      .map((to) => `protocol="tcp" ${to}`)
      .concat(`protocol="udp" port="${udp}"`);
    const actions = ways.map(
      (way) => `action(type="omfwd" target="127.0.0.1" ${way} template="RSYSLOG_SyslogProtocol23Format")`,
    );
    const relay = await rsyslog(`if $programname == "backup" then { ${actions.join("\n")} }`, {
      tls: { ca: pem("ca"), ...(isKnown && { cert: pem("client"), key: key("client") }) },
    });
    const texts = ['café: "disk" is [full]', "404 not found", "x".repeat(900)];
    for (const text of texts) relay.log("-p", "local3.err", "-t", "backup", text);
    await service.printed(ways.length * texts.length);
    await relay.stop();

    const { stdout, stderr, code } = await service.stop();
    for (const text of texts) {
      const copies = parseLines(stdout).filter(({ message }) => message.trimStart() === text);
      expect(copies[0]).toMatchObject({
        facility: "local3",
        severity: "err",
        hostname: "relay",
        app: "backup",
      });
      expect(copies.map(fieldsOf)).toEqual(ways.map(() => fieldsOf(copies[0])));
    }
    expect([code, summaryOf(stderr).droppedBy]).toEqual([0, {}]);
    expect(stderr).not.toContain("handshake");
  });

  test("logger is heard with and without a count, as the greeting says", async () => {
    const service = await from([TCP]);
    const [, hint] = /send it something: (.*)/.exec(await service.said("send it something"))!;
    execFileSync("sh", ["-c", hint!]);
    await service.printed(1);
    execFileSync("logger", [
      "--tcp",
      "--octet-count",
      "-n",
      "127.0.0.1",
      "-P",
      `${service.port}`,
      "two\nlines",
    ]);
    const { stdout, stderr } = await service.stop();
    expect(messagesOf(stdout)).toEqual(["hello", "two\nlines"]);
    expect(stderr).toContain(`connections to tcp://127.0.0.1:${service.port}: accepted 2\n`);
  });
});

test.each<[string, () => string[]]>([
  ["no flag", () => []],
  ["--workers", () => ["--workers", "2"]],
  [
    "--spool and --pipeline",
    () => ["--spool", tempPath("spool"), "--pipeline", moduleOf("export default (events) => events;")],
  ],
])("with %s, a stop writes all that was sent, in order, however large", async (_, flags) => {
  const out = tempPath("out");
  const service = await from([TCP], ["--out", out, ...flags()]);
  const texts = [...numbered(3000), 'é"'.repeat(200_000)];
  await closed((await sender(service.port)).end(asLines(texts.map((text) => `<13>1 - h a - - - ${text}`))));
  const { code } = await service.stop();
  expect([code, eventsIn(out).map(({ message }) => message)]).toEqual([0, texts]);
});

test("beside a --reliable socket, frames pass as they are, and --reuse-port is said to be for UDP", async () => {
  const service = await from(["udp://127.0.0.1:0", `${TCP}?format=statsd`], ["--reliable", "--reuse-port"]);
  (await sender(service.ports[1]!)).end("5xx:1|c\n");
  await service.printed(1);
  const { stdout, stderr } = await service.stop();
  expect(parseLines(stdout)).toMatchObject([{ format: "statsd", name: "5xx" }]);
  expect(stderr).toContain("--reuse-port is only for UDP");
});

test("a stalled output slows the sender and drops nothing, and a stop then counts what is left", async () => {
  const { writer } = stalledPipe();
  const service = await from([TCP], ["--shutdown-timeout", "100ms"], { stdio: ["ignore", writer, "pipe"] });
  await write(await sender(service.port), asLines(numbered(20_000)));
  const { code, stderr } = await service.stop();
  const { received, droppedBy } = summaryOf(stderr);
  expect([code, received, Object.keys(droppedBy)]).toEqual([1, 20_000, ["aborted"]]);
});

test("each bound is said once with its option, and a half frame at the stop is no failure", async () => {
  const service = await from([
    `${TCP}?max-frame=10b&max-connections=1&framing=newline&idle-timeout=0`,
    `${TCP}?idle-timeout=1ms`,
  ]);
  await closed(await sender(service.ports[1]!));
  await write(await sender(service.port), `${"x".repeat(11)}\n${"x".repeat(11)}\n2 <a<b\nhalf`);
  for (let n = 0; n < 3; n++) await sender(service.port).then(closed, () => {});
  const { code, stdout, stderr } = await service.stop();
  expect([code, messagesOf(stdout)]).toEqual([0, ["2 <a<b"]]);
  expect(summaryOf(stderr).droppedBy).toEqual({ "too-large": 2, expired: 1 });
  expect(stderr.match(/(?<=option ")[a-z-]+/g)?.sort()).toEqual([
    "idle-timeout",
    "max-connections",
    "max-frame",
  ]);
  expect(stderr).toContain(`it sent nothing for 1 ms; see the URL's option "idle-timeout"`);
  expect(stderr).toContain("accepted 1, cut off 1\n");
  expect(stderr).toContain("accepted 1, refused 3\n");
});

test.runIf(process.platform === "linux")("connections leave descriptors for the files", async () => {
  const out = tempPath("out");
  const command = [process.execPath, MAIN, "ingest", "--from", TCP, "--out", out, "--rotate", "1KB"];
  const service = await listening(launch("sh", ["-c", 'ulimit -n 100; exec "$@"', "sh", ...command]));
  const first = await sender(service.port);
  for (let n = 0; n < 50; n++) await sender(service.port);
  await Promise.all(numbered(100).map(() => sender(service.port).then(closed, () => {})));
  await service.said("the process may have only 100 descriptors; raise ulimit -n");
  await write(first, asLines(numbered(100)));
  const { code, stderr } = await service.stop();
  expect([code, summaryOf(stderr).written]).toEqual([0, 100]);
  expect(stderr).toContain("accepted 51, refused 100\n");
});

describe.runIf(installed("openssl"))("TLS", () => {
  test("each cause of a failed handshake is said once, and all are counted", async () => {
    const service = await from([tlsUrl(`&ca=${pem("ca")}`)]);
    const ca = pair("ca").cert;
    for (const options of [undefined, { ...pair("foreign"), ca }, { ca }].flatMap((each) => [each, each]))
      await sender(service.port, options).then(
        (socket) => closed(socket.end("<13>forbidden\n")),
        () => {},
      );
    const { stdout, stderr } = await service.stop();
    expect(stdout).toBe("");
    expect(stderr.match(/the TLS handshake failed with 127.0.0.1:\d+: .*/g)).toEqual([
      expect.stringContaining("does not speak TLS"),
      expect.stringContaining('the authority in "ca"'),
      expect.stringContaining("showed no certificate"),
    ]);
    expect(stderr).toContain("accepted 6, failed in the handshake 6\n");
  });

  test("a bad certificate is a usage error in one line, which does not show it", async () => {
    const { code, stderr } = await gopipes(["ingest", "--from", tlsUrl(`&ca=${junk()}`)]).ended;
    const cause = 'the option "ca" must be certificates';
    expect([code, stderr.trimEnd().split("\n")]).toEqual([2, [expect.stringContaining(cause)]]);
    expect(stderr).not.toContain("secret");
  });
});

function junk() {
  const path = tempPath("secret");
  writeFileSync(path, "secret");
  return path;
}
