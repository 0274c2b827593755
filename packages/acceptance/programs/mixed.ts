// Chains whose pipes come from two copies of the code. It also runs with A and B exchanged.
import { all, same, sameType } from "./expect.js";
import * as A from "./from-root.js";
import * as B from "./from-singles.js";

same("the copies are two", Object.is(A.Channel, B.Channel), false);

{
  const source = A.TrackedSource.from([1, 2, 3]);
  const kept = B.ConverterPipe.newWithPipeline(source, (n) => (n === 2 ? A.SKIP : `#${n}`));
  const sink = A.ConsumePipe.newWithPipeline(
    kept,
    (name) => {
      sameType<typeof name, string>(true);
      if (name === "#3") throw new Error("refused");
    },
    { onDrop() {} },
  );
  const { stages } = await sink.done;
  same(
    "drops",
    stages.map(({ droppedBy }) => droppedBy),
    [{}, { filtered: 1 }, { error: 1 }],
  );
  same("receipts", source.outcomes, [["ack"], ["ack"], ["reject"]]);
}

async function filled(): Promise<{ source: A.TrackedSource<number>; buffer: B.BufferPipe<number> }> {
  const source = A.TrackedSource.from([1, 2], { end: false });
  const buffer = B.BufferPipe.newWithPipeline(source, 5);
  while (buffer.stats().held < 2) await A.select({ moment: B.timeout(1) });
  return { source, buffer };
}

{
  const { source, buffer } = await filled();
  const { undelivered, unread } = await buffer.close();
  same("close", [undelivered, unread, await all(buffer)], [0, 2, [1, 2]]);
  await source.done;
  same("receipts after close", source.outcomes, [["ack"], ["ack"]]);
}

{
  const { source, buffer } = await filled();
  same("abort", (await buffer.abort()).undelivered, 2);
  same("receipts after abort", source.outcomes, [["nak"], ["nak"]]);
}

{
  const failure = new Error("broken source");
  const sink = B.NullConsumePipe.newWithPipeline(A.TrackedSource.from([1], { failure }));
  same("a failure", await sink.done.catch((error: unknown) => error === failure), true);
}

{
  const prev: B.Pipeline<number> = A.GeneratorPipe.from([1]);
  const merged = B.MergePipe.newWithPipeline([prev, B.GeneratorPipe.from([1])]);
  same("a merge", await all(merged), [1, 1]);
}

{
  const theirs = new A.Channel<number>(1);
  const ours = new B.Channel<string>();
  same("a send case", (await B.select({ sent: theirs.sending(7), ours })).key, "sent");
  const picked = await B.select({ theirs, ours, idle: A.timeout(10_000) });
  if (picked.key === "theirs" && !picked.done) sameType<typeof picked.value, number>(true);
  same("a receive case", [picked.key, picked.value], ["theirs", 7]);

  await theirs.send(8);
  theirs.close();
  same("a borrowed channel", await all(B.BufferPipe.newWithChannel(theirs, 1)), [8]);
  same("instanceof", await theirs.send(9).catch((error) => error instanceof B.ChannelClosedError), true);
}

console.log("mixed: ok");
