export {
  type Backoff,
  EXPIRETIME,
  type RetryOptions,
  RetryPipe,
  type RetryThing,
  RETRYTIME,
} from "./retry.js";
