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
  onAbort,
  type OptionNames,
  printable,
  refuse,
  Schedule,
  type Scheduled,
  shown,
  warn,
  warnOfUnknownOptions,
  nextTurn,
} from "@gopipes/channel/internal";
export { checkCallPolicy } from "./calls/options.js";
export { checkPipeline } from "./runtime/inputs.js";
export { keyReader } from "./key.js";
export { isDiskFull } from "./pipe/disk-full.js";
export { kindOf } from "./pipe/kind.js";
export { isThenable } from "./pipe/promises.js";
export { checkIterable, isEnd, Pull, type Pulled } from "./pipe/pull.js";
export { heldBackBy, type Holdup, holdups } from "./graph/holdup.js";
export { type LastPipe, lastPipes } from "./graph/last-pipes.js";
export { survey, type Surveyed } from "./graph/survey.js";
export { sendPart } from "./items/send.js";
export type { OwnOptionNames } from "./pipe/check-options.js";
export { afterGrace } from "./shutdown/grace.js";
export { isSkip } from "./skip.js";
export { FanOutPipe, type Tap } from "./pipe/fan-out.js";
export { OutputPipe } from "./pipe/pipe.js";
export { type QueueOptions, QueuePipe } from "./pipe/queue-pipe.js";
