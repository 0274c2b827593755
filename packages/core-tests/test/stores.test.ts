import { BufferPipe } from "@gopipes/buffer";
import { settle, VirtualClock } from "@gopipes/testing";
import { ThrottlePipe } from "@gopipes/throttle";
import { expect, test } from "vitest";
import { ScriptedPipe } from "./scripted-pipe.js";

const quiet = { onDrop() {} };

/** It takes 10 ms to save each item, and then sends a copy. */
function slowStore(clock: VirtualClock) {
  const store: ScriptedPipe<string> = ScriptedPipe.new<string>(
    {
      ...quiet,
      onItem: (item) =>
        void clock.sleep(10).then(() =>
          store.act(() => {
            item.finish();
            store.send(item.value);
          }),
        ),
    },
    { role: "store" },
  );
  return store;
}

test("what is aborted in the pipes after a store is not undelivered, as the store keeps it", async () => {
  const clock = new VirtualClock();
  const store = slowStore(clock);
  const last = BufferPipe.newWithPipeline(ThrottlePipe.newWithPipeline(store, { tokens: 1 }), 1);
  await store.inChan.send("a");
  await clock.advance(10);
  const report = await last.abort();
  expect([last.stats().droppedBy, report.undelivered]).toEqual([{ aborted: 1 }, 0]);
});

test("a closing pipe that is stuck gives up only once the store before it has saved its input", async () => {
  const clock = new VirtualClock();
  const store = slowStore(clock);
  const gate = ThrottlePipe.newWithPipeline(store, { clock, ...quiet });
  await store.inChan.send("a");
  await clock.advance(10);
  await store.inChan.send("b");
  const closed = gate.close();
  await settle();
  expect(gate.stats()).toMatchObject({ held: 1, waitingOn: "tokens" });
  await clock.advance(10);
  const { stages, undelivered } = await closed;
  expect(stages).toMatchObject([{ processed: 2, dropped: 0 }, { droppedBy: { aborted: 1 } }]);
  expect(undelivered).toBe(0);
});
