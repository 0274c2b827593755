// Real logging libraries that send syslog.
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { hostname } from "node:os";
import { fileURLToPath } from "node:url";
import { installed } from "@gopipes/test-support/installed";
import { describe, expect, test } from "vitest";
import { ingest, launch, parseLines } from "./command.js";

/** Without `receivedAt` and `source`. */
async function eventsOf(service: Awaited<ReturnType<typeof ingest>>, count: number) {
  await service.printed(count);
  return parseLines((await service.stop()).stdout).map(({ receivedAt, source, ...event }) => {
    expect(source).toMatch(/^127\.0\.0\.1:/);
    if (event.timestamp)
      expect(Math.abs(Date.parse(event.timestamp) - Date.parse(receivedAt))).toBeLessThan(60_000);
    return event;
  });
}

/** Runs until the test ends, as a logger that is closed at once may not send. Gives its process id. */
function application(code: string) {
  const cwd = fileURLToPath(new URL(".", import.meta.url));
  return launch(process.execPath, ["-e", `${code}; process.stdin.resume();`], { cwd }).child.pid;
}

const ORDER = { order: { id: 7, items: ["tea", "café"] }, note: 'a=1 "b"\nc' };

test.each(["BSD", "5424"])("winston-syslog of the type %s gives its fields", async (type) => {
  const service = await ingest(["--parse", "json"]);
  const options = { host: "127.0.0.1", port: service.port, type, localhost: "web-1", app_name: "shop" };
  const pid = application(`
    const { config, createLogger } = require("winston");
    const { Syslog } = require("winston-syslog");
    createLogger({ levels: config.syslog.levels, transports: [new Syslog(${JSON.stringify(options)})] })
      .error("no stock", ${JSON.stringify(ORDER)})`);

  const [event] = await eventsOf(service, 1);
  expect(event).toEqual({
    format: "syslog",
    facility: "local0",
    severity: "err",
    timestamp: expect.any(String),
    hostname: "web-1",
    app: "shop",
    procId: String(pid),
    message: expect.any(String),
    fields: { level: "error", message: "no stock", ...ORDER },
  });
  expect(JSON.parse(event.message)).toEqual(event.fields);
});

test.each([
  ["at its defaults", {}, undefined, "{"],
  ["with cee", { cee: true, appname: "shop" }, "shop", "@cee: {"],
  ["in RFC 3164", { modern: false, appname: "shop" }, "shop", "{"],
  ["in RFC 3164 with cee", { modern: false, cee: true, appname: "shop", newline: true }, "shop", "@cee: {"],
])("pino-syslog %s gives its fields", async (_, options, app, opening) => {
  // Its RFC 3164 times are in UTC, and do not say so.
  const service = await ingest(["--parse", "json", "--timezone", "UTC"]);
  const { resolve } = createRequire(import.meta.url);
  const pipeline = [
    { target: resolve("pino-syslog"), options },
    { target: resolve("pino-socket"), options: { mode: "udp", address: "127.0.0.1", port: service.port } },
  ];
  const pid = application(`
    require("pino")({ base: { pid: process.pid, hostname: "web-1" }, transport: ${JSON.stringify({ pipeline })} })
      .warn(${JSON.stringify(ORDER)}, "no stock")`);

  const [event] = await eventsOf(service, 1);
  expect(event).toEqual({
    format: "syslog",
    facility: "local0",
    severity: "warning",
    timestamp: expect.any(String),
    hostname: "web-1",
    app,
    procId: String(pid),
    message: expect.stringMatching(`^${opening}"level"`),
    fields: { level: 40, time: expect.any(Number), pid, hostname: "web-1", msg: "no stock", ...ORDER },
  });
});

describe.runIf(installed("python3"))("Python's SysLogHandler", () => {
  const PROGRAM = `
import logging, logging.handlers, os, sys
port, form, *messages = sys.argv[1:]
handler = logging.handlers.SysLogHandler(("127.0.0.1", int(port)))
if form: handler.setFormatter(logging.Formatter(form))
log = logging.getLogger("shop")
log.addHandler(handler)
for message in messages: log.warning(message)
print(os.getpid(), end="")`;
  const PRIORITY = { format: "syslog", facility: "user", severity: "warning" };
  const PROSE = ["Processing items[3] failed", "WARNING: cache is cold", "disk full: café is on sda"];

  async function logged(form: string, messages: string[]) {
    const service = await ingest(["--parse", "json,kv,cef"]);
    const pid = execFileSync("python3", ["-c", PROGRAM, String(service.port), form, ...messages], {
      encoding: "utf8",
    });
    return { pid, events: await eventsOf(service, messages.length) };
  }

  test.each(PROSE)("gives %j whole, with no host and no app", async (message) => {
    expect((await logged("", [message])).events).toEqual([{ ...PRIORITY, message }]);
  });

  test("gives the app and process id that its formatter puts first", async () => {
    const { pid, events } = await logged("%(name)s[%(process)d]: %(message)s", [...PROSE, "user=ada n=2"]);
    const header = { ...PRIORITY, app: "shop", procId: pid };
    expect(events).toEqual([
      ...PROSE.map((message) => ({ ...header, message })),
      { ...header, message: "user=ada n=2", fields: { user: "ada", n: "2" } },
    ]);
  });
});

test.runIf(installed("logger")).each([
  ["--rfc5424", hostname()],
  ["--rfc3164", hostname().split(".")[0]],
])("logger --octet-count %s gives its event, without the count", async (form, host) => {
  const service = await ingest();
  const to = ["--udp", "--server", "127.0.0.1", "--port", String(service.port)];
  execFileSync("logger", [
    ...to,
    "--octet-count",
    form,
    "-p",
    "auth.crit",
    "-t",
    "demo",
    "--id=42",
    "café is open",
  ]);

  expect(await eventsOf(service, 1)).toMatchObject([
    {
      format: "syslog",
      facility: "auth",
      severity: "crit",
      hostname: host,
      app: "demo",
      procId: "42",
      message: "café is open",
    },
  ]);
});
