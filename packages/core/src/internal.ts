// For `stream` and `io` only. Nothing here is public, and any release may change it.
export { FIRST_STAGE, refuseFirstVersion, STAGE } from "./graph/find.js";
export { completionOf, supervise, type Supervised } from "./graph/supervise.js";
export { checkConcurrency } from "./pipe/calls.js";
