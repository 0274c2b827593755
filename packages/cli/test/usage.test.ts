import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { tempPath } from "./command.js";
import { usageError } from "./usage-error.js";

const NATS = "nats://127.0.0.1:1";

async function expectRefusal(args: string[], cause: string) {
  expect(await usageError("ingest", "--listen", "127.0.0.1:0", ...args)).toContain(cause);
}

test.each([
  [["--listen", "127.0.0.1:70000"], "--listen"],
  [["--dedupe", "60"], "a time with its unit"],
  [["--dedupe", "0s"], "a time above 0"],
  [["--rate", "0"], "a number above 0"],
  [["--queue", "1.5"], "a whole number"],
  [["--workers", "0"], "a whole number"],
  [["--workers", "1000"], "at most 128"],
  [["--workers", "2", "--spool", "unmade"], "leave out --workers"],
  [["--format", "xml"], "auto, syslog, statsd, json, text"],
  [["--timezone", "Mars/Olympus"], "an IANA zone"],
  [["--rotate", "100"], "with its unit"],
  [["--rotate", "1MB"], "--rotate needs a file"],
  [["--out", ""], "a file's path"],
  [["--shutdown-timeout", "\u001b[2J\n"], "'\\u001b[2J\\n'"],
  [["--quue", "1"], "Did you mean --queue?"],
  [["extra"], "too many arguments"],
])("%j is bad usage, told in one line", (args, cause) => expectRefusal(args, cause));

test.each([
  [["--too=https://logs:8/hook?token=x"], "unknown option '--too=https://logs:8/***'"],
  [
    ["--out", "https://logs:8?token=x"],
    "'https://logs:8/***' is invalid. Expected a file's path; for a URL, use --to",
  ],
])("%j is refused without the URL's secret", (args, cause) => expectRefusal(args, cause));

test.each(["--out", "--rejects", "--report", "--pipeline", "--spool", "--subject", "--redis-key"])(
  "%s with no value does not swallow the next flag",
  (flag) => expectRefusal([flag, "--reliable"], "not a flag"),
);

test.each([
  ["--out", "items.mdb"],
  ["--rejects", "owner.mdb-lock"],
  ["--report", "spool.json"],
])("%s never overwrites the spool's %s", (flag, name) => {
  const dir = tempPath("spool");
  return expectRefusal(["--spool", dir, flag, `${dir}/${name}`], "the spool's own files");
});

test.each([
  [["--to=graphite://127.0.0.1:1"], "add --aggregate TIME"],
  [["--aggregate-series=5"], "--aggregate-series needs --aggregate"],
  [["--aggregate-idle=5s"], "--aggregate-idle needs --aggregate"],
  [["--aggregate=0.5ms"], "at least 1ms"],
  [["--spool-size", "1GB"], "--spool-size needs --spool DIR"],
  [
    ["--files", "logs/{hostname"],
    "--files must be a path with a name, and no blank, between each { and its }",
  ],
  [["--max-names", "5"], "--max-names needs --files"],
  [["--rotate-every", "1d"], "--rotate-every needs a file"],
  [["--files", "{app}", "--keep", "7"], "--keep acts on rotated files; add --rotate-every"],
  [["--out", "out", "--compress"], "--compress acts on rotated files"],
  [["--redis", "redis://:secret@127.0.0.1:1"], "--redis needs --rate N"],
  [["--redis-key", "a"], "--redis-key needs --redis URL"],
  [["--rate", "1", "--redis", "redis://:secret/x@127.0.0.1:1"], "--redis must be redis[s]://"],
  [
    ["--rate", "1", "--reddis=redis://:secret/@x@127.0.0.1:1"],
    "unknown option '--reddis=redis://***@127.0.0.1:1'",
  ],
])("%j says what it lacks", (args, cause) => expectRefusal(args, cause));

test.each(["xml", "", "json,", "json kv"])("--parse %j lists the names", (names) =>
  expectRefusal(["--parse", names], "Expected one or more of json, kv, cef, with commas between them."),
);

test.each([
  [["ingest", "--nats", "nats://app:secret@127.0.0.1"], "--nats must not hold credentials"],
  [["consume", "--nats", "secret://127.0.0.1"], "--nats must be nats://HOST:PORT"],
  [["consume"], "--nats <url>"],
  [["ingest", "--subject", "a"], "--subject needs --nats"],
  [["ingest", "--nats", NATS, "--out", "-"], "cannot be used with"],
  [["ingest", "--nats", NATS, "--rotate", "1MB"], "--rotate needs --rejects"],
  [["ingest", "--nats", NATS, "--subject", "a.*"], "--subject must be"],
  [["consume", "--nats", NATS, "--group", "--out"], "not a flag"],
  [["consume", "--nats", NATS, "--subject", "--out"], "not a flag"],
  [["consume", "--out", "--nats=nats://app:secret@127.0.0.1"], "not a flag"],
  [["consume", "--nats", NATS, "--group", "a b"], "--group must be"],
  [["send", "--to=127.0.0.1:9", "--ack-timeout=1s"], "needs --reliable"],
  [["decode", "--format", "xml"], "auto, syslog"],
  [["decode", "--encoding", "morse"], "an encoding"],
  [["decode", "a.log", "b.log"], "too many arguments"],
])("%j is bad usage", async (args, cause) => expect(await usageError(...args)).toContain(cause));

function fileOf(text: string) {
  const path = tempPath("secret");
  writeFileSync(path, text);
  return path;
}

test("a bad option of an HTTP URL is refused without its secret", async () => {
  const cases = {
    [`headers=${fileOf("A: b\nBearer secret\n")}`]: 'line 2 of the file of "headers" is not Name: value',
    [`headers=${fileOf("Content-Length: secret")}`]: 'the option "headers" must not have content-length',
    [`headers=${fileOf("authorization: secret")}&auth=PATH`]: "both give an Authorization header",
    "auth=secret": "an environment variable that is set",
    [`ca=${fileOf("secret")}`]: 'the option "ca" must be certificates',
  };
  for (const [options, words] of Object.entries(cases))
    expect(await usageError("ingest", "--to", `https://127.0.0.1:1/secret#${options}`)).toContain(words);
});
