// The kit is only worth running if it fails: here is a pipe that breaks each rule.
import { AsyncLocalStorage } from "node:async_hooks";
import { openSync, closeSync } from "node:fs";
import { type Item, Pipe, type Pipeline, type PipeOptions, type Report } from "@gopipes/core";
import { expect, onTestFinished, test } from "vitest";
import { conformance, type PipeSubject, type Probes } from "../src/index.js";

type Numbers = Item<number, number>;

class Sound extends Pipe<number, number> {
  constructor(options: PipeOptions<number>) {
    super(options);
  }

  after(prev: Pipeline<number>) {
    return this.follow(prev);
  }

  protected onItem(item: Numbers) {
    if (item.value < 0) throw new Error("negative");
    item.emit(item.value);
  }
}

class Filters extends Sound {
  protected override onItem(item: Numbers) {
    item.drop("filtered");
  }
}

class Swaps extends Sound {
  protected override onItem(item: Numbers) {
    item.emit(item.value ^ 1);
  }
}

class Greedy extends Sound {
  #queue: Numbers[] = [];
  protected override hasRoom = () => true;
  protected override onItem = (item: Numbers) => void this.#queue.push(item);
  protected override step() {
    const item = this.wanted ? this.#queue.shift() : undefined;
    item?.emit(item.value);
    return item !== undefined;
  }
}

class Miscounts extends Sound {
  override stats = () => ({ ...super.stats(), processed: 0 });
}

class AcksEarly extends Sound {
  protected override onItem(item: Numbers) {
    this.send(item.value);
    item.finish();
  }
}

class NeverFlushes extends Sound {
  protected override onItem() {}
}

class ClosesAsGoDoes extends Sound {
  override close = () => this.abort();
}

class SwallowsFailures extends Sound {
  override get done(): Promise<Report> {
    return super.done.catch(() => this.report());
  }
}

class FailsOnBadItems extends Sound {
  constructor(options: PipeOptions<number>) {
    super({ ...options, onError: "fail" });
  }
}

class LeavesATimer extends Sound {
  protected override onStart = () => void this.clock.setTimer(() => {}, 1e9, { background: true });
}

class LeavesARealTimer extends Sound {
  protected override onStart() {
    const timer = setInterval(() => {}, 1e6);
    onTestFinished(() => clearInterval(timer));
  }
}

class LeavesAFile extends Sound {
  protected override onStart() {
    const descriptor = openSync(import.meta.filename, "r");
    onTestFinished(() => closeSync(descriptor));
  }
}

class ReadsTheWallClock extends Sound {
  protected override onItem(item: Numbers) {
    if (Date.now() > 0) item.emit(item.value);
  }
}

class HidesWhatItHolds extends Sound {
  override stats() {
    const stats = super.stats();
    return { ...stats, processed: stats.processed + stats.held, held: 0 };
  }
}

class RejectsThenFails extends Sound {
  constructor(options: PipeOptions<number>) {
    super({ ...options, onError: "drop" });
  }

  protected override onItem(item: Numbers) {
    if (item.value >= 0) return item.emit(item.value);
    item.drop("error");
    this.fail(new Error("negative"));
  }
}

class DoesNotAwaitOnDrop extends Sound {
  constructor({ onDrop, ...options }: PipeOptions<number>) {
    super({ ...options, onDrop: (...drop) => void Promise.resolve(onDrop?.(...drop)).catch(() => {}) });
  }
}

class HidesOnDropsFailure extends Sound {
  constructor(options: PipeOptions<number>) {
    const onDrop = (item: number): unknown =>
      Promise.resolve(options.onDrop?.(item, "error")).catch(() => {});
    super({ ...options, onDrop });
  }
}

class Probed extends Sound {
  probes!: Probes;
}

/** It makes up to four calls at once, and passes their results on in order. */
class Calling extends Probed {
  readonly #calls = this.calls((n) => this.call().then(() => n), { concurrency: 4 });
  protected override hasRoom = () => this.#calls.hasRoom;
  protected override onItem(item: Numbers) {
    this.#calls.start(item);
  }
  protected override onRelease(): unknown {
    return this.probes.cleanUp();
  }
  protected call() {
    return this.probes.call();
  }
}

class SharesAQueue extends Calling {
  static #inFirstContext: ReturnType<typeof AsyncLocalStorage.snapshot> | undefined;
  protected override call() {
    return (SharesAQueue.#inFirstContext ??= AsyncLocalStorage.snapshot())(this.probes.call);
  }
}

class IgnoresTheDeadline extends Calling {
  override close = () => super.close({ timeout: Infinity });
}

class CleansUpInAbort extends Calling {
  protected override onRelease() {}
  override abort = () => super.abort().then((report) => this.probes.cleanUp().then(() => report));
}

class AbandonsSilently extends Calling {
  protected override onRelease() {
    void this.probes.cleanUp();
  }
}

/** It sees an error only when that item's turn comes. */
class FailsLate extends Probed {
  #turn = Promise.resolve();
  #running = 0;
  protected override hasRoom = () => this.#running < 4 && this.held < 8;
  protected override onItem(item: Numbers) {
    this.#running++;
    const call = this.probes.call().finally(() => this.act(() => this.#running--));
    call.catch(() => {});
    this.#turn = this.#turn.then(() =>
      call.then(
        () => item.emit(item.value),
        (error) => item.drop("error", error),
      ),
    );
  }
}

function calling(Kind: typeof Probed): PipeSubject<number, Sound> {
  return {
    create: (prev, { probes, ...options }) => Object.assign(new Kind(options), { probes }).after(prev),
    item: (index) => index,
    holds: 8,
  };
}

function subject(
  Kind: typeof Sound,
  more: Partial<PipeSubject<number, Sound>> = {},
): PipeSubject<number, Sound> {
  return {
    create: (prev, options) => new Kind(options).after(prev),
    item: (index) => index,
    badItem: -1,
    ...more,
  };
}

test.each(conformance(subject(Sound)))("a sound pipe passes $name", ({ run }) => run());

test.each(conformance(calling(Calling)))("a sound pipe with callbacks passes $name", ({ run }) => run());

test("create keeps the default of a third parameter, and a copy of its options has only a pipe's options", async () => {
  const seen = new Set<unknown>();
  function create(prev: Pipeline<number>, options: PipeOptions<number>, size = 4) {
    seen.add(size).add(Object.keys(options).includes("probes"));
    return new Sound(options).after(prev);
  }
  for (const { run } of conformance(subject(Sound, { create }))) await run();
  expect([...seen]).toEqual([4, false]);
});

const takesPrevFirst = (prev: Pipeline<number>) => {
  new Sound({ onDrop() {} }).after(prev);
  throw new Error("size must be 1 or more");
};

test.each([
  [1, "changes the order", subject(Swaps), /not what should come of the input/],
  [2, "takes all it is offered", subject(Greedy), /it held 26 items/],
  [2, "filters, and is not called lossy", subject(Filters), /It dropped \d+: if it is meant to, set lossy/],
  [3, "miscounts", subject(Miscounts), /do not add up/],
  [
    3,
    "hides what it holds",
    subject(HidesWhatItHolds),
    /has 1 of its source's items, and says that it holds 0/,
  ],
  [3, "acks an item before it has left", subject(AcksEarly), /acked though nothing was read/],
  [4, "keeps its last item", subject(NeverFlushes), /waited in vain for the output to end/],
  [5, "drops what is in flight", subject(ClosesAsGoDoes), /close\(\) gave up items/],
  [6, "swallows a failure", subject(SwallowsFailures), /done did not reject/],
  [6, "fails on one bad item", subject(FailsOnBadItems), /one bad item stopped the pipe/],
  [7, "leaves a timer on its clock", subject(LeavesATimer), /a timer is still set/],
  [7, "leaves a real timer", subject(LeavesARealTimer), /left behind: Timeout/],
  ...(process.platform === "linux"
    ? [[7, "leaves a file open", subject(LeavesAFile), /an open file/] as const]
    : []),
  [
    8,
    "accepts a bad argument",
    subject(Sound, { badArguments: { size: () => {} } }),
    /must throw an error that names it/,
  ],
  [
    8,
    "takes prev before it checks",
    subject(Sound, { badArguments: { size: takesPrevFirst } }),
    /prev untouched/,
  ],
  [9, "reads the wall clock", subject(ReadsTheWallClock), /used Date.now/],
  [10, "rejects the item on which it fails", subject(RejectsThenFails), /will not be delivered again/],
  [11, "does not wait for onDrop", subject(DoesNotAwaitOnDrop), /heard of a drop before/],
  [11, "goes on when onDrop fails", subject(HidesOnDropsFailure), /went on after onDrop had rejected/],
  [
    13,
    "calls back in another pipe's context",
    calling(SharesAQueue),
    /the first pipe's in place of the second/,
  ],
  [14, "closes with no deadline", calling(IgnoresTheDeadline), /in vain for close\(\) to end/],
  [14, "waits for a clean-up for good", calling(CleansUpInAbort), /in vain for abort\(\)/],
  [14, "abandons a clean-up silently", calling(AbandonsSilently), /no warning that names it/],
  [15, "goes on calling behind a slow call", calling(FailsLate), /calls began after one had failed/],
] as const)("rule %i catches a pipe that %s", async (rule, _, broken, message) => {
  const check = conformance({ ...broken, patience: 500 }).find(({ name }) =>
    name.startsWith(`rule ${rule}:`),
  );
  await expect(check?.run()).rejects.toThrow(message);
});
