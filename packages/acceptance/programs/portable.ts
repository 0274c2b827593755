// Uses the channel and the pipes that need no operating system. It runs in every runtime, and in a browser.
import { AsyncSkipPipe } from "gopipes/async-skip";
import { BatchPipe } from "gopipes/batch";
import { BufferPipe } from "gopipes/buffer";
import { Channel, select, timeout } from "gopipes/channel";
import { ContainerPipe } from "gopipes/container";
import { ConverterPipe, FlatMapPipe, SKIP } from "gopipes/converter";
import { BroadcastPipe, MergePipe } from "gopipes/fan";
import { GeneratorPipe } from "gopipes/generator";
import { LogPipe } from "gopipes/log";
import { ConsumePipe, NullConsumePipe } from "gopipes/null-consume";
import { OnlyOncePipe } from "gopipes/only-once";
import { RateLimiterPipe } from "gopipes/rate-limiter";
import { RetryPipe } from "gopipes/retry";
import { Collectors, Stream } from "gopipes/stream";
import { ThrottlePipe } from "gopipes/throttle";
import { all, same, sameType } from "./expect.js";

const channel = new Channel<string>();
same("a select with nothing ready", (await select({ channel, idle: timeout(1) })).key, "idle");
void channel.send("hello");
same("a rendezvous", await channel.receive(), "hello");

const logged: unknown[] = [];
const numbers = GeneratorPipe.from([1, 2, 3, 4, 5]);
const odd = ConverterPipe.newWithPipeline(numbers, async (n) => (n % 2 ? `#${n}` : SKIP), { concurrency: 2 });
const twice = FlatMapPipe.newWithPipeline(odd, (name) => [name, name]);
const fresh = OnlyOncePipe.newWithPipeline(twice, 60_000);
const stored = ContainerPipe.newWithPipeline(BufferPipe.newWithPipeline(fresh, 2));
const paced = RateLimiterPipe.newWithPipeline(ThrottlePipe.newWithPipeline(stored, { tokens: 3 }), 500, 1);
const traced = LogPipe.newWithPipeline(paced, "trace", { logger: { info: (line) => logged.push(line) } });
const batches = await all(BatchPipe.newWithPipeline(traced, 2));
sameType<typeof batches, string[][]>(true);
same("a long chain", batches, [["#1", "#3"], ["#5"]]);
same("the lines logged", logged.length, 3);

const copies = BroadcastPipe.newWithPipeline(GeneratorPipe.from(["a"]));
same("a broadcast", await all(MergePipe.newWithPipeline([copies.branch(), copies.branch()])), ["a", "a"]);

const body: ReadableStream<Uint8Array> = new Blob(["ab"]).stream();
const lengths = await Stream.from(body, [new Uint8Array(3)])
  .map(async ({ length }) => length, { concurrency: 2 })
  .collect(Collectors.sorting());
sameType<typeof lengths, number[]>(true);
same("a stream of a Web stream and an array", lengths, [2, 3]);
const written: number[] = [];
await Stream.from(lengths)
  .take(1)
  .into(new WritableStream<number>({ write: (n) => void written.push(n) }));
same("a stream into a Web stream", written, [2]);

const retry = RetryPipe.newWithPipeline(GeneratorPipe.from(["job"]), { retryTime: 1 });
same("a resend", [await retry.outChan.receive(), await retry.outChan.receive()], ["job", "job"]);
await retry.ackIn.send("job");
same("an ack", (await retry.done).undelivered, 0);

const skipper = AsyncSkipPipe.new<string>();
await skipper.inChan.send("unseen");
same("an item that nobody waits for", skipper.stats().droppedBy, { skipped: 1 });

// This ends only if a chain that is never idle still lets a timer fire.
const busy = NullConsumePipe.newWithPipeline(GeneratorPipe.new(() => 0));
await select({ later: timeout(20) });
same("closing a busy chain", (await busy.close()).undelivered, 0);

const failing = ConsumePipe.newWithPipeline(GeneratorPipe.from([1]), () => Promise.reject(new Error("no")), {
  name: "unheard",
});
same("a drop with no onDrop, which warns", (await failing.done).stages[1]?.droppedBy, { error: 1 });

console.log("portable: ok");
