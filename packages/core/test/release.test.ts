import { once } from "node:events";
import { expect, test } from "vitest";
import { nextTurn } from "../src/author.js";
import { type Item, SinkPipe } from "../src/index.js";

class SlowToRelease extends SinkPipe<number> {
  seen: unknown;

  static new() {
    return new SlowToRelease().open();
  }

  protected onItem(item: Item<number, never>) {
    item.finish();
  }

  protected override async onRelease() {
    const { signal } = this.context;
    if (this.failure === undefined) await once(signal, "abort");
    this.seen = this.failure ?? signal.reason;
  }
}

test("an abort reaches a pipe that is still letting go", async () => {
  const sink = SlowToRelease.new();
  sink.inChan.close();
  await nextTurn();
  await sink.abort("enough");
  expect(sink.seen).toBe("enough");
});

test("a pipe that lets go can see that its input failed", async () => {
  const sink = SlowToRelease.new();
  const failure = new Error("cut off");
  sink.inChan.close(failure);
  await expect(sink.done).rejects.toBe(failure);
  expect(sink.seen).toBe(failure);
});
