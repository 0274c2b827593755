export type { Budget, RemoteBudget } from "./renewal.js";
export type { Cost, RateLimiterOptions } from "./options.js";
export { RateLimiterPipe } from "./rate-limiter.js";
