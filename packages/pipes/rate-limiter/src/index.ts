export type { Budget, RemoteBudget } from "./budget.js";
export type { Cost, RateLimiterOptions } from "./options.js";
export { RateLimiterPipe, type RateLimiterStats } from "./rate-limiter.js";
