export { type OnlyOnceOptions, OnlyOncePipe, type OnlyOnceStats } from "./only-once.js";
