import { inspect } from "node:util";
import { BufferPipe } from "@gopipes/buffer";
import { Channel } from "@gopipes/channel";
import { ConverterPipe } from "@gopipes/converter";
import { type CallContext, type Item, Pipe } from "@gopipes/core";
import { recordWarnings } from "@gopipes/test-support/warnings";
import { run } from "@gopipes/testing";
import { expect, test } from "vitest";

test.each([
  ["concurency", "concurrency"],
  ["maxConcurrent", "concurrency"],
  ["retries", "retry"],
  ["timeoutMs", "timeout"],
  ["ondrop", "onDrop"],
  ["abortSignal", "signal"],
])("the option %s gives one warning that names %s, and the pipe works", async (typed, meant) => {
  const warnings = recordWarnings();
  ConverterPipe.new(String, { [typed]: 8 });
  expect(await run(ConverterPipe.new(String, { [typed]: 8 }), [1])).toEqual(["1"]);
  expect(warnings).toEqual([
    expect.stringContaining(
      `ConverterPipe has no option "${typed}", and ignores it. The nearest is "${meant}".`,
    ),
  ]);
});

test("so does an unknown member of retry", () => {
  const warnings = recordWarnings();
  ConverterPipe.new(String, { retry: { maxAttempts: 5 } as never });
  expect(warnings).toEqual([expect.stringMatching(/^ConverterPipe retry .*"maxAttempts".*"attempts"/)]);
});

test("a name that is near none gets them all, and close() and a channel warn too", async () => {
  const warnings = recordWarnings();
  await ConverterPipe.new(String, { retry: { factor: 2 } as never }).close({ timeoutMs: 1 } as never);
  new Channel(1, { overflw: "drop-oldest" } as never).close();
  expect(warnings).toEqual([
    expect.stringMatching(/"factor".* It has: attempts, when, delay\.$/),
    'close() has no option "timeoutMs", and ignores it. The nearest is "timeout".',
    'Channel has no option "overflw", and ignores it. The nearest is "overflow".',
  ]);
});

test("the name stays on one line, and one that is undefined is not worth a word", () => {
  const warnings = recordWarnings();
  BufferPipe.new(1, { "over\nflow": "block", constructor: 1, size: undefined } as never);
  expect(warnings).toEqual([
    expect.stringContaining('"over\\nflow"'),
    expect.stringContaining('"constructor"'),
  ]);
});

class Listed extends Pipe<number, number> {
  protected static readonly pipeName: string = "Renamed";
  protected static readonly pipeOptions = { width: true };
  static new(options: object) {
    return new this(options).open();
  }
  protected onItem(item: Item<number, number>) {
    item.emit(item.value);
  }
}

class Unlisted extends Listed {}

test("a class gives its own name and options, and a subclass inherits neither", () => {
  const warnings = recordWarnings();
  const names = [Listed, Unlisted].map((Class) => Class.new({ width: 1, height: 1 }).stats().name);
  expect([names, warnings]).toEqual([
    ["Renamed", "Unlisted"],
    [expect.stringMatching(/^Renamed .*"height"/)],
  ]);
});

test("console.log shows a pipe's state and counts, at each stage of its life", async () => {
  const pipe = BufferPipe.new<number>(5, { name: "queue", onDrop() {} });
  await pipe.inChan.send(1);
  expect(inspect(pipe, { breakLength: Infinity })).toBe(
    "BufferPipe { state: 'running', name: 'queue', received: 1, processed: 0, sent: 0, held: 1, dropped: 0, droppedBy: {}, waitingOn: 'output' }",
  );
  const closed = pipe.close();
  expect(inspect(pipe)).toContain("state: 'closing'");
  await closed;
  const [aborted, failed] = [
    BufferPipe.new(1),
    ConverterPipe.new((text: string) => JSON.parse(text), { onError: "fail" }),
  ];
  await Promise.all([aborted.abort(), run(failed, ["{"]).catch(() => {})]);
  expect(inspect([pipe, aborted, failed]).match(/state: '\w+'/g)).toEqual([
    "state: 'ended'",
    "state: 'aborted'",
    "state: 'failed'",
  ]);
});

test("a call's context can be passed on as options, for its signal", async () => {
  const warnings = recordWarnings();
  const inner = (n: number, context: CallContext) => run(BufferPipe.new(1, context), [n]);
  expect([await run(ConverterPipe.new(inner), [1]), warnings]).toEqual([[[1]], []]);
});
