export { type Logger, type LogOptions, LogPipe } from "./log.js";
