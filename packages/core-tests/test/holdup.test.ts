import { heldBackBy, holdups, survey } from "@gopipes/core/author";
import { BroadcastPipe } from "@gopipes/fan";
import { GeneratorPipe } from "@gopipes/generator";
import { NullConsumePipe } from "@gopipes/null-consume";
import { settle } from "@gopipes/testing";
import { ThrottlePipe } from "@gopipes/throttle";
import { expect, test } from "vitest";

function inLine(waits: string, isSource = true) {
  const stats = waits.split(" ").map((waitingOn) => ({ waitingOn }));
  const pipes = stats.map((_, at) => ({ inputs: at === 0 ? [] : [at - 1], isSource: isSource && at === 0 }));
  return holdups(pipes, stats);
}

test.each([
  ["an idle chain has none", "input input input", []],
  ["it is where the queue ends", "output tokens input", [1]],
  ["it is not a pipe that is itself backed up", "output output work", [2]],
  ["it is the last pipe when that has no reader", "output output output", [2]],
  ["each queue has its own", "output work output work", [1, 3]],
  ["work with nothing waiting for it holds nothing up", "input work work", []],
  ["a source that waits for its next item is only quiet", "work input input", []],
  ["a pipe's own word counts", "output disk input", [1]],
  ["an ended chain has none", "nothing nothing nothing", []],
])("%s", (_, waits, positions) => {
  expect(inLine(waits).map(({ at }) => at)).toEqual(positions);
});

test("a first pipe that is sent its items can hold up their senders", () => {
  expect(inLine("tokens input", false)).toEqual([{ at: 0, waitingOn: "tokens" }]);
});

test("in a graph, it is in the slow branch", async () => {
  const quiet = { onDrop() {} };
  const numbers = GeneratorPipe.new(() => 1, quiet);
  const copies = BroadcastPipe.newWithPipeline(numbers, quiet);
  const main = NullConsumePipe.newWithPipeline(copies.branch({ size: 1, ...quiet }));
  const gate = ThrottlePipe.newWithPipeline(copies.branch({ size: 1, ...quiet }), { name: "gate", ...quiet });
  await settle();
  const pipes = survey("main", [main], { scope: "graph" });
  const stats = pipes.map((pipe) => pipe.stats());
  expect(holdups(pipes, stats).map(({ at }) => stats[at]?.name)).toEqual(["gate"]);
  await Promise.all([main.abort(), gate.abort()]);
});

test.each([
  ["block", ["gate", "queue", "copies"]],
  ["drop-oldest", ["gate", "queue"]],
  ["drop-newest", ["gate", "queue"]],
] as const)("behind a queue with the overflow %s, a pipe holds back %j", async (overflow, names) => {
  const copies = BroadcastPipe.new({ name: "copies" });
  const gate = ThrottlePipe.newWithPipeline(copies.branch({ name: "queue", overflow }), { name: "gate" });
  const pipes = survey("gate", [gate]);
  expect(heldBackBy(pipes, 2).map((at) => pipes[at]?.stats().name)).toEqual(names);
  await gate.abort();
});

test("a pipe that has joined a survey since its last reading is no holdup", () => {
  const pipes = [
    { inputs: [], isSource: true },
    { inputs: [0], isSource: false },
  ];
  expect(holdups(pipes, [{ waitingOn: "output" }])).toEqual([]);
});

test("a position that is not in a survey holds back no other", () => {
  expect(heldBackBy([{ inputs: [] }, { inputs: [0] }], 2)).toEqual([2]);
});
