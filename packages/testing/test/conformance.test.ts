// The kit is only worth running if it fails: here is a pipe that breaks each rule.
import { openSync, closeSync } from "node:fs";
import { type Item, Pipe, type Pipeline, type PipeOptions, type Report } from "@gopipes/core";
import { expect, onTestFinished, test } from "vitest";
import { conformance, type PipeSubject } from "../src/index.js";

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

const takesPrevFirst = (prev: Pipeline<number>) => {
  new Sound({ onDrop() {} }).after(prev);
  throw new Error("size must be 1 or more");
};

test.each([
  [1, "changes the order", subject(Swaps), /not what should come of the input/],
  [2, "takes all it is offered", subject(Greedy), /it held 26 items/],
  [3, "miscounts", subject(Miscounts), /do not add up/],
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
] as const)("rule %i catches a pipe that %s", async (rule, _, broken, message) => {
  const check = conformance({ ...broken, patience: 500 }).find(({ name }) =>
    name.startsWith(`rule ${rule}:`),
  );
  await expect(check?.run()).rejects.toThrow(message);
});
