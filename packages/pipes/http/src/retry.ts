import type { CallRetry } from "@gopipes/core";
import { checkCallPolicy } from "@gopipes/core/author";
import { isRefusal, retryAfterOf } from "./error.js";

/** The user's `retry`, with what HTTP adds to it: a refusal is final, and `Retry-After` is the least wait. */
export function retryOfRequests(retry: number | CallRetry = {}): CallRetry {
  checkCallPolicy("HTTPSink", { retry });
  const {
    attempts = Infinity,
    when,
    delay,
  }: CallRetry = typeof retry === "number" ? { attempts: retry } : retry;
  return {
    attempts,
    when: (error) => !isRefusal(error) && (when ? when(error) : true),
    delay(attempt, error) {
      const own = typeof delay === "function" ? delay(attempt, error) : delay;
      const asked = retryAfterOf(error);
      return asked === undefined || (own !== undefined && own > asked) ? own : asked;
    },
  };
}
