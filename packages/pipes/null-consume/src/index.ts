export { type Consume, type ConsumeOptions, ConsumePipe } from "./consume.js";
export { NullConsumePipe } from "./null-consume.js";
