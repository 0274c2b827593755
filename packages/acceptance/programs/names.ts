// Prints the names that users see, which a minifier must not change.
import {
  BufferPipe,
  Channel,
  ChannelClosedError,
  ConverterPipe,
  GeneratorPipe,
  NullConsumePipe,
} from "gopipes";
import { DecodeError, SubprocessError } from "gopipes/io";

function messageOf(make: () => unknown): string | undefined {
  try {
    make();
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

const doubled = ConverterPipe.newWithPipeline(GeneratorPipe.from([1]), (n) => n * 2);
const { stages } = await NullConsumePipe.newWithPipeline(BufferPipe.newWithPipeline(doubled, 1)).done;

const refusals = [
  () => ConverterPipe.new((n) => n, { concurrency: 0 }),
  () => BufferPipe.new(0),
  () => BufferPipe.newWithChannel([] as unknown as Channel<number>, 1),
].map(messageOf);

const errors = [
  new ChannelClosedError(),
  new DecodeError("bad", { record: 1, reason: "error" }),
  new SubprocessError("false", 1, null, ""),
].map(({ name }) => name);

console.log(JSON.stringify({ stages: stages.map(({ name }) => name), refusals, errors }));
