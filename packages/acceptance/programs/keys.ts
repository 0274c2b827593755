// The types that the keyed pipes' factories give. It has no top-level await, so that it can be CommonJS.
import { Channel, ContainerPipe, GeneratorPipe, OnlyOncePipe, RetryPipe, Stream } from "gopipes";
import type { Key, KeyOf, Pipeline } from "gopipes";
import { sameType } from "./expect.js";

interface Job {
  id: string;
}

interface Message {
  key: string;
  offset: number;
}

const jobs = (): Pipeline<Job> => GeneratorPipe.from<Job>([]);

const named = [
  RetryPipe.new<Job>({ key: (job) => job.id }),
  RetryPipe.newWithChannel<Job>(new Channel<Job>(), { key: (job) => job.id }),
  RetryPipe.newWithPipeline<Job>(jobs(), { key: (job) => job.id }),
  ContainerPipe.new<Job>({ key: (job) => job.id }),
  ContainerPipe.newWithChannel<Job>(new Channel<Job>(), { key: (job) => job.id }),
  ContainerPipe.newWithPipeline<Job>(jobs(), { key: (job) => job.id }),
  OnlyOncePipe.new<Job>(1, { key: (job) => job.id }),
];
sameType<(typeof named)[number], RetryPipe<Job, Key> | ContainerPipe<Job, Key> | OnlyOncePipe<Job>>(true);

const byAnotherField = RetryPipe.newWithPipeline(GeneratorPipe.from<Message>([]), {
  key: (message) => message.offset,
});
sameType<typeof byAnotherField, RetryPipe<Message, number>>(true);

const exact = [
  RetryPipe.new({ key: (job: Job) => job.id }),
  RetryPipe.new<Job, string>({ key: (job) => job.id }),
  RetryPipe.newWithPipeline(jobs(), { key: (job) => job.id }),
  ContainerPipe.newWithChannel(new Channel<Job>(), { key: (job) => job.id }),
];
sameType<(typeof exact)[number], RetryPipe<Job, string> | ContainerPipe<Job, string>>(true);

const own = [RetryPipe.new<Message>(), RetryPipe.new<Message>({ key: (message) => message.key.trim() })];
sameType<(typeof own)[number], RetryPipe<Message, string>>(true);

sameType<ReturnType<typeof RetryPipe.new<Message>>, RetryPipe<Message, string>>(true);

export const withText = <T>(prev: Pipeline<T>, key: (item: T) => string): RetryPipe<T, string> =>
  RetryPipe.newWithPipeline(prev, { key });

export const annotated: RetryPipe<Job> = RetryPipe.new<Job>({ key: (job) => job.id });

// oxlint-disable-next-line typescript/unbound-method -- a factory uses no `this`
const handedOver = Stream.from(["a"]).through(ContainerPipe.newWithPipeline);
sameType<typeof handedOver, Stream<string>>(true);

export const expected: RetryPipe<Job, string> = RetryPipe.new({ key: (job) => job.id });

export const withKey = <T>(key: (item: T) => KeyOf<T>): ContainerPipe<T> => ContainerPipe.new<T>({ key });

export function refused(): void {
  // @ts-expect-error: a job has no key of its own
  RetryPipe.new<Job>({});
  // @ts-expect-error: a key is a primitive
  ContainerPipe.new<Job>({ key: (job) => job });
  // @ts-expect-error: the key is not of the type that was named
  RetryPipe.new<Job, number>({ key: (job) => job.id });
}

console.log("keys: ok");
