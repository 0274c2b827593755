import { Channel, type ReceiveChannel } from "@gopipes/channel";
import { type Item, Pipe, type Pipeline } from "@gopipes/core";
import { ConsumePipe } from "@gopipes/null-consume";
import { settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { expect, test, vi } from "vitest";

class First<T> extends Pipe<T, T> {
  static after<T>(prev: Pipeline<T>) {
    return new First<T>().follow(prev);
  }
  protected onItem(item: Item<T, T>) {
    this.cutInput();
    item.emit(item.value);
  }
}

class OnDemand<T> extends Pipe<T, T> {
  static of<T>(channel: ReceiveChannel<T>) {
    return new OnDemand<T>({}, { onDemand: true }).borrow(channel);
  }
  protected onItem(item: Item<T, T>) {
    item.emit(item.value);
  }
}

test.each([
  ["the sink finishes", "ack"],
  ["the chain is aborted", "nak"],
])("a source that is cut off ends only once it has heard of what it sent: %s", async (_, outcome) => {
  const clock = new VirtualClock();
  const source = TrackedSource.from([1, 2]);
  const ended = vi.fn();
  void source.done.then(() => ended(source.outcomes.flat()));
  const sink = ConsumePipe.newWithPipeline(First.after(source), () => clock.sleep(100));
  await clock.advance(99);
  expect(ended).not.toHaveBeenCalled();
  await (outcome === "ack" ? clock.advance(1) : sink.abort());
  await sink.done;
  expect(ended.mock.calls).toEqual([[[outcome]]]);
});

test("a pipe that works on demand takes nothing until it has a receiver", async () => {
  const channel = new Channel<number>(3);
  const pipe = OnDemand.of(channel);
  for (const n of [1, 2, 3]) await channel.send(n);
  await settle();
  expect(channel.length).toBe(3);
  expect(await pipe.outChan.receive()).toBe(1);
  await settle();
  expect(channel.length).toBe(2);
  channel.close();
  expect(await pipe.close()).toMatchObject({ unread: 2, undelivered: 0 });
});
