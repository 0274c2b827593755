import { describe, expect, test } from "vitest";
import { Endpoint } from "../src/endpoint.js";
import { planInputs } from "../src/inputs/inputs.js";
import { MAIN } from "./command.js";
import { planOf } from "./plan.js";
import { usageError } from "./usage-error.js";

const SCHEMES = ["udp", "tcp", "http", "https"];

describe("a URL", () => {
  test.each([
    ["udp://127.0.0.1:514", "udp://127.0.0.1:514"],
    ["TCP://[::1]:514/", "tcp://[::1]:514"],
    ["tcp://:514?a=b", "tcp://:514"],
    ["http://example.com/hook/secret?key=secret", "http://example.com:80"],
    ["https://[::1]?key=secret#gzip", "https://[::1]:443"],
  ])("%s is shown as %s", (text, origin) => expect(new Endpoint(text, SCHEMES).origin).toBe(origin));

  test("for HTTP keeps its query, and has its options after #", () => {
    const url = new Endpoint("http://h/a/../b?query=INSERT%20INTO&format=x#format=y&gzip", SCHEMES);
    expect(url.href).toBe("http://h/a/../b?query=INSERT%20INTO&format=x");
    expect([url.option("format", String), url.option("gzip", String)]).toEqual(["y", ""]);
  });

  test.each([
    ["a+b=c.pem", "a+b=c.pem"],
    ["a%20%C3%A9%26.pem", "a é&.pem"],
    ["100%.pem", "100%.pem"],
  ])("has the option %s read as %s", (written, read) =>
    expect(new Endpoint(`tcp://h:1?ca=${written}`, SCHEMES).option("ca", String)).toBe(read),
  );
});

test.each([
  [["--from", "127.0.0.1:514"], "--from: the URL must begin with one of udp://, tcp://, tls://"],
  [["--from", "udp://:1", "--from", "udp://secret"], "--from number 2: the URL must be udp://HOST:PORT"],
  [["--from", "udp://::1:514"], "an IPv6 host in brackets"],
  [["--from", "udp://h:1/secret"], "the URL must be udp://HOST:PORT"],
  [
    ["--from", "udp://h:1?format=secret"],
    '--from udp://h:1: the option "format" is invalid. Expected one of auto,',
  ],
  [["--from", "udp://h:1?fromat=secret"], 'the option "fromat" is unknown; this URL takes format, interface'],
  [["--from", "udp://h:1?secret123"], "an option is unknown"],
  [["--from", "udp://h:1?format=json&format=text"], "an option twice"],
  [["--from", "tcp://h:1", "--reliable"], "--reliable is for UDP"],
  [["--to", "https://user:secret@h/"], "no user or password"],
  [["--to", "https://user:secret/x@h/"], "the URL must be https://HOST"],
  [["--to", "ftp://h/secret"], "--to: the URL must begin with one of"],
  [["--to", "tcp://h:1#overflow=drop"], 'its options must follow "?"'],
  [["--from", "tcp://127.0.0.1:514", "--to", "tcp://localhost:514"], "this service's own listener"],
  [["--to", "tcp://h:0"], "the port must be from 1 to 65535"],
  [["--to", "tcp://h:1?overflow=secret"], "Expected one of block, drop"],
  [["--to", "tls://h:1?ca=secret"], "Expected a file that can be read, and got ENOENT"],
  [["--to", "tcp://h:1?format=gelf"], "Expected one of json, syslog, statsd"],
  [["--to", "tcp://h:1?ca=secret"], 'the option "ca" is unknown'],
  [["--to", `tls://h:1?ca=${MAIN}`], 'the option "ca" must be certificates'],
  [["--to", `tls://h:1?key=${MAIN}`], 'the option "cert" and the option "key" must be given together'],
  [["--to", "udp://h:1?ttl=256"], "from 0 to 255"],
  [["--from", "tls://h:1"], "add ?cert=FILE&key=FILE"],
  [["--from", "tcp://h:1?max-frame=1GB"], "at most 64MiB"],
  [["--to", "udp://127.0.0.1:5514"], "this service's own listener"],
  [["--from", "tcp://:514", "--to", "tcp://localhost:514"], "this service's own listener"],
])("%j is refused, and no secret is repeated", async (args, cause) => {
  expect(await usageError("ingest", ...args)).toContain(cause);
});

test.each([
  [[], ["receive"], ["write"]],
  [["--from", "udp://:1", "--to", "tcp://:1"], ["receive udp://:1"], ["tcp://:1"]],
  [
    [
      "--from",
      "udp://:0",
      "--from",
      "udp://:0",
      "--listen",
      ":2",
      "--to",
      "udp://h:1",
      "--to",
      "udp://h:1",
      "--out",
      "-",
    ],
    ["receive", "receive udp://:0", "receive udp://:0#2"],
    ["write", "udp://h:1", "udp://h:1#2"],
  ],
])("%j has the listeners %j and the outputs %j", async (args, inputs, outputs) => {
  const plan = await planOf(...args);
  expect([plan.inputs, plan.outputs].map((all) => all.map(({ name }) => name))).toEqual([inputs, outputs]);
});

test("a listener with no format of its own has that of --format", async () => {
  const inputs = await planInputs({ from: ["udp://:1?format=json", "udp://:2"], format: "text", queue: 1 });
  expect(inputs.map(({ format }) => format)).toEqual(["json", "text"]);
});

test("an option of ours in an HTTP URL's query is sent as it is, with a warning", async () => {
  const { outputs } = await planOf(
    "--to",
    "http://h/?secret=1&overflow=drop",
    "--to",
    "http://h/?overflow=no",
  );
  expect(outputs.map(({ warnings }) => warnings)).toEqual([
    [expect.stringContaining("write #overflow=drop")],
    [],
  ]);
});
