export { Channel } from "./channel.js";
export type { ChannelOptions, Overflow, ReceiveChannel, SendChannel } from "./channel.js";
export { type Clock, systemClock } from "./clock.js";
export { ChannelClosedError } from "./errors.js";
export { type SendCase, timeout, type TimeoutCase } from "./select-cases.js";
export { select, type SelectCase, type Selected, type SelectOptions, trySelect } from "./select.js";
export { type Ticker, ticker } from "./ticker.js";
export type { WaitOptions } from "./waiting.js";
