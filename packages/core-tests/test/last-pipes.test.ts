import { lastPipes, survey } from "@gopipes/core/author";
import { BroadcastPipe } from "@gopipes/fan";
import { ConsumePipe } from "@gopipes/null-consume";
import { expect, test } from "vitest";

test("from one branch, the others can be found and closed", async () => {
  const copies = BroadcastPipe.new<number>();
  const [main, side] = [1, 2].map(() => ConsumePipe.newWithPipeline(copies.branch(), () => {}));
  const lasts = lastPipes("main", [main]);
  expect(new Set(lasts)).toEqual(new Set([main, side]));
  await Promise.all(lasts.map((last) => last.close()));
  expect(side!.stats().waitingOn).toBe("nothing");
  expect(() => lastPipes("main", [{}])).toThrow("main must be a pipe");
});

test("a survey shows a loop that reads a branch, and a failure as soon as the source has stopped", async () => {
  const copies = BroadcastPipe.new<number>();
  const failure = new Error("no");
  const options = { onError: "fail", onDrop() {} } as const;
  const sink = ConsumePipe.newWithPipeline(copies.branch(), () => Promise.reject(failure), options);
  const loop = (async () => {
    for await (const item of copies.branch()) expect(item).toBe(1);
  })();
  const pipes = survey("sink", [sink], { scope: "graph" });
  expect(pipes.filter((pipe) => pipe.isReadFromOutside())).toEqual([pipes.at(-1)]);

  await copies.inChan.send(1);
  await pipes[0]!.drained;
  expect(pipes.find((pipe) => pipe.failedHere())?.failure()).toBe(failure);
  await Promise.allSettled([loop, sink.done]);
});
