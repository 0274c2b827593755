import type { Readable } from "node:stream";

/**
 * Ends a stream that we push to, with `error` if there is one, once all that was pushed has been read.
 * Node's `destroy` alone would overtake that.
 */
export function conclude(stream: Readable, error: Error | undefined): void {
  if (!error) return void stream.push(null);
  if (stream.readableLength === 0) return void stream.destroy(error);
  // Node has no hook for the moment when its buffer empties, but every way of reading calls `read`.
  const read = stream.read.bind(stream);
  stream.read = (size) => {
    // As at a good end, a reader that asks for more than is left gets what is left.
    const chunk: unknown = read(size !== undefined && size > stream.readableLength ? undefined : size);
    if (stream.readableLength === 0) stream.destroy(error);
    return chunk;
  };
  // One that waits for more than is left has to look again.
  process.nextTick(() => stream.emit("readable"));
}
