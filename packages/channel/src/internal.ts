// For the other gopipes packages only. Nothing here is public, and any release may change it.
export { onAbort, sharedController } from "./abort.js";
export { OVERFLOWS } from "./channel.js";
export * from "./check.js";
export { type Conduit, conduitOf, findConduit, type Receiver, type Supplier } from "./conduit.js";
export { Fifo } from "./fifo.js";
export { INSPECT, inspected, type Inspection } from "./inspect.js";
export { KeyedQueue } from "./keyed-queue.js";
export { Loop } from "./loop.js";
export type { Outcome, Receipt } from "./receipt.js";
export { Schedule, type Scheduled } from "./schedule.js";
export { sendWithReceipt } from "./send.js";
export { causeOf, printable, shown, warn } from "./text.js";
export { nextTurn, shouldYield, postponements, renewSlice, resolveFairly, resumeNextTurn } from "./turn.js";
export { type OptionNames, warnOfUnknownOptions } from "./unknown-options.js";
export { withResolvers } from "./waiting.js";
