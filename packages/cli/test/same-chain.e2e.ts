// The service's manual has a command, and a program that is said to be the same chain.
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { until } from "@gopipes/test-support/until";
import { expect, test } from "vitest";
import { gopipes, launch, ROOT, tempPath } from "./command.js";
import { sendReliably } from "./reliable.js";

const MANUAL = ["program.md", "stages.md"]
  .map((page) => fs.readFileSync(join(ROOT, "docs/service", page), "utf8"))
  .join("");
const blockAfter = (heading: string, language: string) =>
  MANUAL.split(`# ${heading}\n`)[1]!.split(`\`\`\`${language}\n`)[1]!.split("```")[0]!;

/** Writes the TypeScript of the manual as JavaScript, where it can import the root package. */
function installed(code: string) {
  const path = tempPath("program.mjs");
  fs.mkdirSync(join(dirname(path), "node_modules"));
  fs.symlinkSync(ROOT, join(dirname(path), "node_modules/gopipes"), "junction");
  fs.writeFileSync(path, code.replace(/ as const|type \w+, |: Pipeline<\w+>/g, ""));
  return { path, cwd: dirname(path) };
}

async function outcomeOf(start: (cwd: string) => ReturnType<typeof launch>, cwd = dirname(tempPath("any"))) {
  const files = ["events.jsonl", "rejects.jsonl"].map((name) => join(cwd, name));
  for (const file of files) fs.writeFileSync(file, '{"torn');
  const service = start(cwd);
  const [, port, url] = /listening on [^\n]*?(\d+)[,\n][^]*metrics on (\S+)/.exec(
    await service.said("metrics on"),
  )!;
  const sent = await sendReliably(Number(port), ['{"n":1}', "not JSON", '{"n":1}', '{"n":2}']).ended;
  const read = () =>
    files.map((file) => fs.readFileSync(file, "utf8").replace(/"receivedAt".*?"format"/g, ""));
  const rejectedAtAck = read()[1];
  const counts = await until(async () => {
    const metrics = await (await fetch(`${url}/metrics`)).text();
    expect(metrics).toContain('gopipes_processed_total{stage="write"} 2');
    return metrics.match(/^gopipes_processed_total.*/gm);
  });
  return { sent: sent.code, rejectedAtAck, counts, code: (await service.stop()).code, files: read() };
}

test("the program has the command's stages, and writes and acks the same", async () => {
  const heading = "The same chain in a program";
  const flags = blockAfter(heading, "sh").replace("\\", "").trim().split(/\s+/).slice(1);
  const program = installed(
    blockAfter(heading, "ts").replace("setTimeout(stop, 500)", 'process.on("SIGTERM", stop)'),
  );
  const ofCommand = await outcomeOf((cwd) => gopipes(flags, { cwd }));
  expect(ofCommand).toMatchObject({ sent: 0, code: 0, rejectedAtAck: expect.stringContaining("not JSON") });
  expect(ofCommand.files.join("")).not.toContain("torn");
  expect(await outcomeOf((cwd) => launch(process.execPath, [program.path], { cwd }), program.cwd)).toEqual(
    ofCommand,
  );
});

test("the manual's module sets aside an event that always fails", async () => {
  const { path, cwd } = installed(blockAfter("An event that always fails", "ts"));
  const service = gopipes(
    ["ingest", "--listen", "127.0.0.1:0", "--reliable", "--spool", "spool", "--pipeline", path],
    { cwd },
  );
  const [, port] = /:(\d+)\n/.exec(await service.said("listening on"))!;
  await sendReliably(Number(port), ["poison", "<13>app: [1]"]).ended;
  const { code, stdout, stderr } = await service.stop();
  expect([code, stdout, stderr]).toEqual([
    0,
    "[1]\n",
    expect.stringContaining("dropped 1 (error 1); left for the next run 0"),
  ]);
  expect(JSON.parse(fs.readFileSync(join(cwd, "set-aside.jsonl"), "utf8"))).toMatchObject({
    message: "poison",
  });
});
