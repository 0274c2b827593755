import { expect, test } from "vitest";
import { ingest, messagesOf, moduleOf, tempPath } from "./command.js";

const HEADER = "<13>May 11 09:30:00 nas shop[31]: ";
/** Each message, and how its line ends. */
const ENDINGS = {
  '{"id": 9007199254740993, "__proto__": {"a": 1}}': '"fields":{"id":9007199254740993,"__proto__":{"a":1}}}',
  'ip=a ip=b __proto__="c d"': '"fields":{"ip":["a","b"],"__proto__":"c d"}}',
  "CEF:0|a|b|c|d|e|f|msg=g h": '"name":"e","severity":"f","msg":"g h"}}',
  "set x=1 failed": '"message":"set x=1 failed"}',
};
const DATAGRAMS = Object.keys(ENDINGS).map((message) => HEADER + message);

const SAME_EVENTS = "export default (prev) => ConverterPipe.newWithPipeline(prev, (event) => event);";

test.each<[string, () => string[]]>([
  ["alone", () => []],
  ["with --workers", () => ["--workers", "2"]],
  ["with --spool", () => ["--spool", tempPath("spool")]],
  [
    "with --spool, --workers and --pipeline",
    () => ["--spool", tempPath("spool"), "--workers", "2", "--pipeline", moduleOf(SAME_EVENTS)],
  ],
])("--parse gives each form's fields, and --dedupe knows their events again, %s", async (_, flags) => {
  const service = await ingest(["--parse", "kv, cef", "--parse", "json", "--dedupe", "1h", ...flags()]);
  await service.send(...DATAGRAMS, ...DATAGRAMS, "the last");
  await service.printed(DATAGRAMS.length + 1);
  const { stdout, stderr } = await service.stop();

  for (const ending of Object.values(ENDINGS)) expect(stdout).toContain(`${ending}\n`);
  const messages = messagesOf(stdout);
  expect(messages.sort()).toEqual([...Object.keys(ENDINGS), "the last"].sort());
  expect(stderr).toContain(`(duplicate ${DATAGRAMS.length})`);
  expect(stderr).not.toContain("no effect");
});

test("ingest says so if the format leaves --parse nothing to read", async () => {
  const service = await ingest(["--format", "json", "--parse", "kv"]);
  const { stderr } = await service.stop();
  expect(stderr).toContain("--format json gives no syslog messages, so --parse has no effect\n");
});
