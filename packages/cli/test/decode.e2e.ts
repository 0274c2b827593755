import { execFileSync } from "node:child_process";
import { closeSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { installed } from "@gopipes/test-support/installed";
import { expect, onTestFinished, test } from "vitest";
import { caughtUp, gopipes, ingest, MAIN, messagesOf, numbered, parseLines, tempPath } from "./command.js";

const LINES = [
  "<29>May 11 09:30:00 nas smbd[31]: café is up  ",
  '<14>api: {"user":"ada","id":9007199254740993}',
  "",
  "db,peer=pg:5432:1|c:20|ms",
  " \t",
  '{"a":[1,2]}',
  "  5 € 😀 \u001b[2J",
  "x".repeat(65_508),
  "the last",
];
const WINDOWS = `\ufeff${LINES.join("\r\n")}\r\n`;
const LEGACY = Buffer.from("one\ncaf\xe9 \x80\ntwo\n", "latin1");

function fileOf(content: string | Buffer) {
  const path = tempPath("lines");
  writeFileSync(path, content);
  return path;
}

const withoutOrigin = (text: string) => text.replace(/^\{"receivedAt":"[^"]+","source":"[^"]+",/gm, "{");

test.each<[string, string | Buffer, string[], string[]]>([
  ["no last newline", LINES.join("\n"), [], []],
  ["a byte-order mark and CRLF", WINDOWS, ["--timezone", "Asia/Tokyo", "--parse", "json"], []],
  ["UTF-16", Buffer.from(WINDOWS, "utf16le"), ["--format", "statsd"], []],
  ["a line that is not UTF-8", LEGACY, [], []],
  ["a code page", LEGACY, ["--format", "text"], ["--encoding", "windows-1252"]],
])("a file with %s gives what ingest writes when it is sent", async (_, content, format, input) => {
  const path = fileOf(content);
  const decoding = gopipes(["decode", ...format, ...input, path]).ended;
  const service = await ingest(format);
  const sent = await gopipes(["send", "--to", `127.0.0.1:${service.port}`, ...input, path]).ended;
  if (process.platform === "linux") await caughtUp(service.port);
  const [ingested, decoded] = await Promise.all([service.stop(), decoding]);

  expect(parseLines(decoded.stdout).length).toBeGreaterThan(1);
  expect(withoutOrigin(decoded.stdout)).toBe(withoutOrigin(ingested.stdout));
  expect(decoded.stderr.split("\n")).toEqual(expect.arrayContaining(sent.stderr.split("\n").slice(0, -2)));
  expect(decoded.code).toBe(sent.code);
});

test("source is the file and the line's number, and receivedAt is when it was read", async () => {
  const path = fileOf("one\n\na:1|c:2|g\n");
  const before = Date.now();
  const { code, stdout, stderr } = await gopipes(["decode", path]).ended;
  const events = parseLines(stdout);
  expect(events.map(({ source }) => source)).toEqual([`${path}:1`, `${path}:3`, `${path}:3`]);
  expect(Date.parse(events[0].receivedAt)).toBeGreaterThanOrEqual(before);
  expect([code, stderr]).toEqual([0, "decoded 2 lines into 3 events\n"]);
});

test("every line that gives no event is named with its cause, apart from the events", async () => {
  const path = fileOf(Buffer.from(`a:1|c\n\n${"a:1|x\n".repeat(30)}\xff\nb:2|c`, "latin1"));
  const { code, stdout, stderr } = await gopipes(["decode", "--format", "statsd", path]).ended;
  expect(parseLines(stdout).map(({ name }) => name)).toEqual(["a", "b"]);
  const said = stderr.trimEnd().split("\n");
  expect(said).toHaveLength(32);
  expect(said).toContain("line 32 is not statsd: the type is not c, g, ms, h, d or s");
  expect(stderr).toMatch(/^line 33 is not valid utf-8; .* with --encoding$/m);
  expect([code, said.at(-1)]).toEqual([1, "decoded 32 lines into 2 events; 30 rejected; 1 line not read"]);
});

test.each([[[]], [["-"]]])("with %j, each line of standard input is answered as it comes", async (args) => {
  const { child, printed, said, ended } = gopipes(["decode", "--format", "json", ...args]);
  child.stdin!.write("1\n");
  await printed(1);
  child.stdin!.write("{\n");
  await said("line 2 is not json");
  child.stdin!.end("3");
  const { code, stdout } = await ended;
  expect([code, parseLines(stdout).map(({ source }) => source)]).toEqual([1, ["stdin:1", "stdin:3"]]);
});

test("a signal ends the reading of a stream, with a count and no error", async () => {
  const decoder = gopipes(["decode"]);
  decoder.child.stdin!.write("one\n");
  await decoder.printed(1);
  expect(await decoder.stop("SIGINT")).toMatchObject({ code: 0, stderr: "decoded 1 line into 1 event\n" });
});

test("a reader that is behind holds up the reading, and a signal then leaves a true count", async () => {
  const decoder = gopipes(["decode", fileOf(numbered(200_000).join("\n"))]);
  await new Promise((resolve) => decoder.child.stdout!.once("data", resolve));
  decoder.child.stdout!.pause();
  decoder.child.kill("SIGTERM");
  await decoder.said("decoded");
  decoder.child.stdout!.resume();
  const { code, stdout, stderr } = await decoder.ended;
  const messages = messagesOf(stdout);
  expect(messages).toEqual(numbered(messages.length));
  const [, read, written] =
    /^error: stopped before the end of the input\ndecoded (\d+) lines into (\d+) events\n$/.exec(stderr)!;
  expect([code, Number(written)]).toEqual([1, messages.length]);
  expect(Number(read)).toBeLessThan(50_000);
});

test.runIf(installed("bash", "yes", "head"))("it ends quietly when its reader has had enough", () => {
  const script = 'yes up | "$0" "$1" decode 2>&3 | head -n 1; echo "${PIPESTATUS[1]}"';
  const output = execFileSync("bash", ["-c", `exec 3>&1; ${script}`, process.execPath, MAIN]);
  expect(withoutOrigin(output.toString())).toBe('{"format":"text","message":"up"}\n0\n');
});

test.runIf(process.platform === "linux")("an output that fails is an error", async () => {
  const full = openSync("/dev/full", "w");
  onTestFinished(() => closeSync(full));
  const { code, stderr } = await gopipes(["decode", fileOf("one\n")], { stdio: ["ignore", full, "pipe"] })
    .ended;
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^error: .*no space left[^]* into 0 events\n$/)]);
});

test("it does not read the file that its events are appended to", async () => {
  const path = fileOf("one\n");
  const out = openSync(path, "a");
  onTestFinished(() => closeSync(out));
  const { code, stderr } = await gopipes(["decode", path], { stdio: ["ignore", out, "pipe"] }).ended;
  expect([code, stderr]).toEqual([1, "error: cannot decode the file that the events go to\n"]);
  expect(readFileSync(path, "utf8")).toBe("one\n");
});

test.each([
  ["no such file or directory", () => [tempPath("missing")]],
  ["it is a folder", () => [dirname(tempPath("any"))]],
])("it exits 1, and says in one line: %s", async (cause, argsOf) => {
  const ended = await gopipes(["decode", ...argsOf()]).ended;
  expect(ended).toEqual({ code: 1, stdout: "", stderr: expect.stringMatching(/^error: .+\n$/) });
  expect(ended.stderr).toContain(cause);
});
