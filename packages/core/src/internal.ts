// For `stream` and `io` only. Nothing here is public, and any release may change it.
export { FIRST_STAGE, refuseFirstVersion, STAGE } from "./graph/find.js";
export { completionOf, supervise, type Supervised } from "./graph/supervise.js";
export { AbortableContext } from "./calls/abortable-context.js";
export { CALL_OPTIONS, CALL_POLICY, checkCallOptions, checkCallPolicy } from "./calls/options.js";
export { PIPE_OPTIONS } from "./pipe/check-options.js";
export { emitPartFor } from "./items/joint-part.js";
