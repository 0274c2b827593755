import { readFileSync } from "node:fs";
import { installed } from "@gopipes/test-support/installed";
import { expect, test } from "vitest";
import { client, ingest, onTerminal, parseLines, tempPath } from "./command.js";

const MARK = "from_a_sender";
const CONTROLS = "\u001b]0;title\u0007\u009b2J\u202e\u2028\u007f\b";
const TEXT = `${CONTROLS}<b>${MARK}`;
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e]/u;

const DATAGRAMS = [
  `${TEXT}\r\n{"forged":1}x`,
  `<13>1 - h${TEXT} a${TEXT} - - [id x="${TEXT}"] ${TEXT}\nmore`,
  `${TEXT}:1|c|#${TEXT}:${TEXT}`,
  JSON.stringify({ [TEXT]: TEXT }),
];

test.runIf(installed("script"))(
  "on a terminal, each event is one line and no control gets through",
  async () => {
    const terminal = onTerminal(["ingest", "--listen", "127.0.0.1:0"]);
    const [, port] = await terminal.shows(/-P (\d+) hello/);
    await (
      await client(Number(port))
    )(...DATAGRAMS);
    await terminal.shows(/"format":"json".*\r\n/);
    const { code, stdout } = await terminal.pressCtrlC();
    const lines = stdout.split("\r\n");
    expect(lines.filter((line) => UNSAFE.test(line))).toEqual([]);
    const events = lines.filter((line) => line.includes(MARK)).map((line) => JSON.parse(line));
    expect(events).toHaveLength(DATAGRAMS.length);
    expect([code, events[0].message, events[3].data]).toEqual([0, DATAGRAMS[0], { [TEXT]: TEXT }]);
  },
);

test.each(["syslog", "statsd", "json"])(
  "with --format %s, a sender's text is escaped in the files and absent from the monitor",
  async (format) => {
    const rejects = tempPath("rejects");
    const flags = ["--format", format, "--rejects", rejects, "--dedupe", "1m", "--sender-rate", "1000"];
    const service = await ingest([...flags, "--metrics", "127.0.0.1:0"]);
    const [, url] = /^metrics on (.*)$/m.exec(await service.said("metrics on"))!;
    await service.send(...DATAGRAMS, ...DATAGRAMS);
    await service.said("dedupe is dropping");
    for (const path of ["/", "/metrics"]) {
      const body = await (await fetch(url + path)).text();
      expect([body.includes("dedupe"), body.includes(MARK)]).toEqual([true, false]);
    }
    const { stdout, stderr } = await service.stop();
    const kept = readFileSync(rejects, "utf8");
    expect((stdout + stderr + kept).replaceAll("\n", "")).not.toMatch(UNSAFE);
    expect(parseLines(kept).some(({ message }) => message.includes(TEXT))).toBe(true);
  },
);
