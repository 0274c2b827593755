export { type ThrottleOptions, ThrottlePipe } from "./throttle.js";
