// Parts that pipes are built from, for those who write one.
export {
  causeOf,
  checkBoolean,
  checkChoice,
  checkClock,
  checkDuration,
  checkFunction,
  checkInteger,
  checkNumber,
  checkObject,
  checkSignal,
  checkText,
  Fifo,
  hasMethods,
  KeyedQueue,
  printable,
  refuse,
  shown,
  warn,
  nextTurn,
} from "@gopipes/channel/internal";
export { checkPipeline } from "./runtime/inputs.js";
export { keyReader } from "./key.js";
export { isThenable } from "./pipe/promises.js";
export { checkIterable } from "./pipe/pull.js";
export { FanOutPipe, type Tap } from "./pipe/fan-out.js";
export { OutputPipe } from "./pipe/pipe.js";
export { type QueueOptions, QueuePipe } from "./pipe/queue-pipe.js";
