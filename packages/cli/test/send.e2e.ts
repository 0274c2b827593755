import { execFileSync } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { closeSync, openSync, rmSync, truncateSync, writeFileSync, writeSync } from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { dirname } from "node:path";
import { installed } from "@gopipes/test-support/installed";
import { until } from "@gopipes/test-support/until";
import { expect, onTestFinished, test } from "vitest";
import { client, gopipes, numbered, onTerminal, tempPath } from "./command.js";

const LINES = ["<13>café is up", "  5 € 😀", "jobs:3|c"];
const TEXT = `${LINES.join("\n")}\n`;
const WINDOWS = `\ufeff${TEXT.replaceAll("\n", "\r\n")}`;

async function receiver() {
  const socket = createSocket({ type: "udp4", recvBufferSize: 2 ** 20 });
  onTestFinished(() => void socket.close());
  const heard: string[] = [];
  socket.on("message", (data) => heard.push(data.toString()));
  await once(socket.bind(0, "127.0.0.1"), "listening");
  const { port } = socket.address();
  /** Loopback keeps order, so all has arrived once a datagram that is sent now has. */
  const all = async () => {
    await (
      await client(port)
    )("the end");
    await until(() => expect(heard.at(-1)).toBe("the end"));
    return heard.slice(0, -1);
  };
  return { to: `127.0.0.1:${port}`, heard, all };
}

function fileOf(content: string | Buffer) {
  const path = tempPath("lines");
  writeFileSync(path, content);
  return path;
}

async function send(content: string | Buffer, ...flags: string[]) {
  const { to, all } = await receiver();
  const ended = await gopipes(["send", "--to", to, ...flags, fileOf(content)]).ended;
  return { ...ended, to, heard: await all() };
}

test.each([
  ["LF", TEXT],
  ["a byte-order mark and CRLF", WINDOWS],
  ["UTF-16", Buffer.from(WINDOWS, "utf16le")],
  ["big-endian UTF-16", Buffer.from(WINDOWS, "utf16le").swap16()],
  ["blank lines and no last newline", LINES.join("\n\n")],
])("a file with %s gives the same lines", async (_, content) => {
  const { code, heard, stdout, stderr, to } = await send(content);
  expect([code, heard, stdout, stderr]).toEqual([0, LINES, "", `sent 3 lines to udp://${to}\n`]);
});

test("standard input is sent as it comes", async () => {
  const { to, heard, all } = await receiver();
  const { child, ended } = gopipes(["send", "--to", to]);
  child.stdin!.write("one\n");
  await until(() => expect(heard).toEqual(["one"]));
  child.stdin!.end("two");
  expect([(await ended).code, await all()]).toEqual([0, ["one", "two"]]);
});

test.each(["utf8", "utf16le"] as const)(
  "in %s, each line that is too long is named, and the rest are sent",
  async (encoding) => {
    const longest = "x".repeat(65_507);
    const lines = ["\ufeffone", "", `${longest}x`, longest, "€".repeat(21_836), longest.repeat(3), "last"];
    const { code, heard, stderr } = await send(Buffer.from(lines.join("\r\n"), encoding));
    expect(stderr.match(/(?<=line )\d+(?= is too long: .* 65507 bytes)/g)).toEqual(["3", "5", "6"]);
    expect(stderr).toContain("; 3 lines not sent");
    expect([code, heard]).toEqual([1, ["one", longest, "last"]]);
  },
);

test("a code page is not guessed: the line is named, and --encoding reads it", async () => {
  const content = Buffer.from("one\ncaf\xe9 \x80\n", "latin1");
  const { code, heard, stderr } = await send(content);
  expect(stderr).toMatch(/^line 2 is not valid utf-8; .* with --encoding$/m);
  expect([code, heard]).toEqual([1, ["one"]]);
  expect(await send(content, "--encoding", "windows-1252")).toMatchObject({
    code: 0,
    heard: ["one", "café €"],
  });
});

test.each([
  ["no such file or directory", () => tempPath("missing")],
  ["it is a folder", () => dirname(tempPath("any"))],
])("an input that cannot be read is told in one line: %s", async (cause, pathOf) => {
  const path = pathOf();
  const { code, stderr } = await gopipes(["send", "--to", (await receiver()).to, path]).ended;
  expect([code, stderr]).toEqual([1, `error: cannot read "${path}": ${cause}\n`]);
});

/** Sends 1,000 lines of a file, and calls `meddle` with its path when the first has come. */
async function sendWhile(rate: number, meddle: (path: string) => void) {
  const { to, heard, all } = await receiver();
  const path = fileOf(`${numbered(1_000, 1_000).join("\n")}\n`);
  const { child, ended } = gopipes(["send", "--to", to, `--rate=${rate}`, path]);
  await until(() => expect(heard).not.toEqual([]));
  child.kill("SIGSTOP");
  meddle(path);
  child.kill("SIGCONT");
  return { ...(await ended), to, path, heard: await all() };
}

test("a file that is cut short meanwhile is an error, and no half line is sent", async () => {
  const { code, stderr, heard, path, to } = await sendWhile(200, (path) => truncateSync(path, 6_990));
  expect(stderr.split("\n")).toEqual([
    `error: cannot read "${path}": it shrank from 7000 to 6990 bytes while it was being sent`,
    `sent ${heard.length} lines to udp://${to}`,
    "",
  ]);
  expect([code, heard]).toEqual([1, numbered(heard.length, 1_000)]);
});

test("a file that is deleted meanwhile is sent whole", async () => {
  expect(await sendWhile(4_000, (path) => rmSync(path))).toMatchObject({
    code: 0,
    heard: numbered(1_000, 1_000),
  });
});

test("an input that fails midway is named, after its whole lines are sent", async () => {
  const { to, heard, all } = await receiver();
  const server = createServer({ pauseOnConnect: true }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const writer = connect((server.address() as AddressInfo).port, "127.0.0.1");
  const [reader] = await once(server, "connection");
  const { ended } = gopipes(["send", "--to", to], { stdio: [reader, "pipe", "pipe"] });
  reader.destroy();
  writer.write("one\ntwo\nha");
  await until(() => expect(heard).toHaveLength(2));
  writer.resetAndDestroy();
  const stderr = `error: cannot read standard input: connection reset by peer\nsent 2 lines to udp://${to}\n`;
  expect(await ended).toMatchObject({ code: 1, stderr });
  expect(await all()).toEqual(["one", "two"]);
});

test.runIf(installed("mkfifo")).each(["a signal", "its writer's leaving"])(
  "reading a named pipe that has gone quiet ends on %s",
  async (cause) => {
    const { to, heard } = await receiver();
    const path = tempPath("fifo");
    execFileSync("mkfifo", [path]);
    const writer = openSync(path, "r+");
    writeSync(writer, "one\n");
    const sender = gopipes(["send", "--to", to, path]);
    await until(() => expect(heard).toEqual(["one"]));
    if (cause === "a signal") {
      onTestFinished(() => closeSync(writer));
      sender.child.kill();
    } else closeSync(writer);
    expect(await sender.ended).toMatchObject({ code: 0, stderr: `sent 1 line to udp://${to}\n` });
  },
);

test.runIf(process.platform === "linux").each([1, 50])(
  "a port that refuses %i lines is an error",
  async (count) => {
    // A socket that is connected elsewhere holds the port, and takes nothing from others.
    const socket = createSocket("udp4");
    onTestFinished(() => void socket.close());
    await once(socket.bind(0, "127.0.0.1"), "listening");
    const { port } = socket.address();
    socket.connect(port, "127.0.0.1");
    await once(socket, "connect");
    const { code, stderr } = await gopipes([
      "send",
      "--to",
      `127.0.0.1:${port}`,
      fileOf(numbered(count).join("\n")),
    ]).ended;
    expect([code, stderr]).toEqual([1, expect.stringContaining("is anything listening there?")]);
  },
);

test.runIf(installed("script"))("a terminal shows progress, and Ctrl-C leaves a true count", async () => {
  const { to, all } = await receiver();
  const terminal = onTerminal(["send", "--to", to, "--rate", "50", fileOf(numbered(2000).join("\n"))]);
  await terminal.shows(/\r\[[#-]{20}\] +\d+% {2}[1-9]\d* sent, [\d.]+ a second, \d+:\d\d left/);
  const { code, stdout } = await terminal.pressCtrlC();
  const heard = await all();
  expect(heard).toEqual(numbered(heard.length));
  expect(stdout.split("\r\u001b[K").at(-1)).toBe(
    `error: stopped before the end of the input\r\nsent ${heard.length} lines to udp://${to}\r\n`,
  );
  expect(code).toBe(1);
});
