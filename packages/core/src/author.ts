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
export { checkPipeline } from "./inputs.js";
export { keyReader } from "./key.js";
export { isThenable } from "./promises.js";
export { checkIterable } from "./pull.js";
export { FanOutPipe, type Tap } from "./fan-out.js";
export { OutputPipe } from "./pipe.js";
export { type QueueOptions, QueuePipe } from "./queue-pipe.js";
