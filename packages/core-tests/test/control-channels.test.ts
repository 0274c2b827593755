import { Channel, select } from "@gopipes/channel";
import { checkInteger } from "@gopipes/core/author";
import { collect } from "@gopipes/testing";
import { describe, expect, test, vi } from "vitest";
import { ScriptedPipe } from "./scripted-pipe.js";

describe("a control channel", () => {
  test("refuses a bad value in a select, and takes a good one", async () => {
    const handle = vi.fn();
    const limits = ScriptedPipe.new().control(handle, (n: number) => checkInteger("limit", n, { min: 1 }));
    expect(() => limits.sending(0)).toThrow("limit must be an integer of 1 or more, got 0");
    await select({ set: limits.sending(5) });
    expect(handle.mock.calls).toEqual([[5]]);
  });

  test("takes a value after the pipe has ended, which does not handle it", async () => {
    const handle = vi.fn();
    const pipe = ScriptedPipe.new();
    const limits = pipe.control(handle);
    await pipe.close();
    await limits.send(5);
    expect(handle).not.toHaveBeenCalled();
  });

  test.each(["before", "after"])(
    "that is closed %s the pipe listens is read, and ends nothing",
    async (when) => {
      const handle = vi.fn();
      const limits = new Channel<number>(1);
      const pipe = ScriptedPipe.new<string>({ onItem: (item) => item.emit(item.value) });
      await limits.send(5);
      if (when === "before") limits.close();
      pipe.listen(limits, handle);
      limits.close();
      await pipe.inChan.send("a");
      expect([handle.mock.calls, await collect(pipe, 1)]).toEqual([[[5]], ["a"]]);
    },
  );

  test("of the caller's is left alone by a pipe that has ended", async () => {
    const limits = new Channel<number>(1);
    const pipe = ScriptedPipe.new();
    await limits.send(5);
    await pipe.close();
    const stopListening = pipe.listen(limits, () => {});
    stopListening();
    expect(limits.tryReceive()).toEqual({ done: false, value: 5 });
  });
});
