export type { Budget } from "./lease.js";
export type { Cost, RateLimiterOptions } from "./options.js";
export { RateLimiterPipe } from "./rate-limiter.js";
