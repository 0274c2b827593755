export { DebouncePipe } from "./debounce.js";
export { IdleTimeoutPipe } from "./idle-timeout.js";
export { SamplePipe } from "./sample.js";
