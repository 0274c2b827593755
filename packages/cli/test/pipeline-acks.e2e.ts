// A user's stages behind a sender or a spool that keeps what is not acked.
import { expect, test } from "vitest";
import { ingest, moduleOf, tempPath } from "./command.js";
import { linesOf, messagesIn, sendReliably } from "./reliable.js";

const FAILING = `export default (prev) =>
  ConverterPipe.newWithPipeline(prev, () => { throw new Error("no database"); }, { name: "store", onError: "fail" });`;
const ADVICE = /^error: no database; the stage "store" failed.* onError: "drop", and an onDrop/m;

test("an event on which a stage fails gets no ack, and the error says how to get past it", async () => {
  const service = await ingest(["--reliable", "--pipeline", moduleOf(FAILING)]);
  const sent = await sendReliably(service.port, ["one"], ["--ack-timeout", "1s"]).ended;
  expect(sent).toMatchObject({ code: 1, stderr: expect.stringContaining("1 line not acked") });
  expect(await service.ended).toMatchObject({ code: 1, stdout: "", stderr: expect.stringMatching(ADVICE) });
});

test("a spool keeps such an event, and that advice sets it aside", async () => {
  const flags = ["--spool", tempPath("spool"), "--pipeline"];
  const failing = await ingest([...flags, moduleOf(FAILING)]);
  await failing.send("poison");
  const { stderr } = await failing.ended;
  expect(stderr).toMatch(ADVICE);
  expect(stderr).toContain("dropped 0; left for the next run 1");

  const dropping = FAILING.replace(
    '"fail"',
    '"drop", onDrop: ({ message }) => console.error("kept", message)',
  );
  const service = await ingest([...flags, moduleOf(dropping)]);
  await service.said("kept poison");
  expect((await service.stop()).stderr).toContain("dropped 1 (error 1); left for the next run 0");
});

test("a slow side branch that drops does not make the sender repeat", async () => {
  const module = moduleOf(`export default (prev) => {
    const copies = BroadcastPipe.newWithPipeline(prev);
    const preview = copies.branch({ size: 100, overflow: "drop-oldest", onDrop() {} });
    ConsumePipe.newWithPipeline(preview, () => new Promise((resolve) => setTimeout(resolve, 1)));
    return copies.branch();
  }`);
  const [lines, out] = [linesOf(1000), tempPath("events.jsonl")];
  const service = await ingest(["--reliable", "--out", out, "--pipeline", module]);
  expect((await sendReliably(service.port, lines).ended).code).toBe(0);
  await service.stop();
  expect(messagesIn(out).sort()).toEqual(lines.sort());
});

test.each([
  ["the shutdown timeout", "200ms"],
  ["a second signal", "1h"],
])("%s ends the command though a stage's clean-up never ends", async (cause, timeout) => {
  const module = moduleOf(`export default (prev) =>
    Stream.from(prev).mapWith(() => 0, (event) => event, { dispose: () => new Promise(() => {}) });`);
  const service = await ingest(["--pipeline", module, "--shutdown-timeout", timeout]);
  await service.send("one");
  await service.printed(1);
  service.child.kill("SIGTERM");
  await service.said("stopping");
  if (cause === "a second signal") service.child.kill("SIGINT");
  expect((await service.ended).stderr).toContain("warning: Stream(mapWith) abandoned its clean-up");
});
