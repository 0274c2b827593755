// The grace period is real time, so these tests run side by side.
import { setTimeout as pause } from "node:timers/promises";
import { BufferPipe } from "@gopipes/buffer";
import { Channel } from "@gopipes/channel";
import { type Item, type PipeOptions, type PipeTraits, SinkPipe } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe } from "@gopipes/null-consume";
import { settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { afterAll, test, vi } from "vitest";

const never = () => new Promise<never>(() => {});

const warnings: string[] = [];
const spy = vi
  .spyOn(process, "emitWarning")
  .mockImplementation((warning) => void warnings.push(String(warning)));
afterAll(() => spy.mockRestore());
const warningsOf = (name: string) => warnings.filter((warning) => warning.includes(name));

class CleansUp extends SinkPipe<number> {
  cleanUp: () => Promise<unknown> = never;

  static new(options: PipeOptions<number>, traits?: PipeTraits) {
    return new CleansUp(options, traits).open();
  }

  protected onItem(item: Item<number, never>) {
    item.finish();
  }

  protected override onRelease() {
    return this.cleanUp();
  }
}

async function* hangsInFinally() {
  try {
    for (;;) yield 1;
  } finally {
    await never();
  }
}

test.concurrent.for(["close", "abort"] as const)(
  "%s() ends though a generator's finally does not",
  async (end, { expect }) => {
    const clock = new VirtualClock();
    const name = `the source to ${end}`;
    const last = BufferPipe.newWithPipeline(GeneratorPipe.from(hangsInFinally(), { name }), 1, { clock });
    await settle();
    const ending = end === "close" ? last.close({ timeout: 100 }) : last.abort();
    await clock.advance(100);
    await ending;
    expect(warningsOf(name)).toEqual([
      `${name} abandoned its clean-up, which had not ended 1000 ms after the pipe was stopped`,
    ]);
  },
);

test.concurrent("a pipe that ends by itself waits for its clean-up, until an abort comes", async ({
  expect,
}) => {
  const sink = CleansUp.new({ name: "unhurried" });
  const done = vi.fn();
  void sink.done.then(done);
  sink.inChan.close();
  await pause(1200);
  expect(done).not.toHaveBeenCalled();
  await sink.abort();
  expect(warningsOf("unhurried")).toHaveLength(1);
});

test.concurrent("a clean-up within the grace period is waited for, and a pipe can ask for a longer one", async ({
  expect,
}) => {
  const sink = CleansUp.new({ name: "thorough" }, { grace: 20_000 });
  const cleaned = vi.fn();
  sink.cleanUp = () => pause(1200).then(cleaned);
  await sink.abort();
  expect([cleaned.mock.calls.length, warningsOf("thorough")]).toEqual([1, []]);
});

test.concurrent("an abandoned clean-up that fails later gives a warning", async ({ expect }) => {
  const sink = CleansUp.new({ name: "belated" });
  let fail!: (error: Error) => void;
  sink.cleanUp = () => new Promise((_, reject) => (fail = reject));
  await sink.abort();
  fail(new Error("no disk"));
  await settle();
  expect(warningsOf("belated").at(-1)).toBe("belated failed after it had stopped: no disk");
});

test.concurrent("an onDrop that never ends is abandoned, and its item gets a nak", async ({ expect }) => {
  const clock = new VirtualClock();
  const source = TrackedSource.from(["{"]);
  const options = { name: "parser", clock, onDrop: (): unknown => never() };
  const sink = ConsumePipe.newWithPipeline(source, (text) => JSON.parse(text), options);
  await settle();
  const closing = sink.close({ timeout: 100 });
  await clock.advance(100);
  await closing;
  expect(source.outcomes).toEqual([["nak"]]);
  expect(warningsOf("parser")).toEqual([expect.stringContaining("abandoned onDrop for 1 of its items")]);
});

test.concurrent("abort() ends though that of a foreign pipeline does not", async ({ expect }) => {
  const prev = { pipelineChan: new Channel<number>(), close: never, abort: never };
  await BufferPipe.newWithPipeline(prev, 1, { name: "follower" }).abort();
  expect(warningsOf("follower")).toEqual([
    expect.stringContaining("abandoned the abort() of the pipeline before it"),
  ]);
});

test.concurrent("a failure is heard though the source's clean-up never ends", async ({ expect }) => {
  const source = GeneratorPipe.from(hangsInFinally(), { name: "behind a failure", onDrop() {} });
  const sink = ConsumePipe.newWithPipeline(source, () => Promise.reject(new Error("no")), {
    onError: "fail",
  });
  await expect(sink.done).rejects.toThrow("no");
  expect(warningsOf("behind a failure")).toEqual([expect.stringContaining("had not ended 5000 ms after")]);
});

test.concurrent("a pipe that waits for onDrop for five seconds says so", async ({ expect }) => {
  const unread = new Channel<string>();
  const options = { name: "stalled", onDrop: (text: string): unknown => unread.send(text) };
  const sink = ConsumePipe.newWithPipeline(GeneratorPipe.from(["{"]), (text) => JSON.parse(text), options);
  await vi.waitUntil(() => warningsOf("stalled").length > 0, { timeout: 20_000 });
  expect(warningsOf("stalled")).toEqual([
    expect.stringContaining("has waited 5000 ms for the promise that onDrop returned"),
  ]);
  await unread.receive();
  await sink.done;
});
