// For the other gopipes packages only. Nothing here is public, and any release may change it.
export { checkConcurrency } from "./pipe/calls.js";
export { completionOf } from "./shutdown/completion.js";
export { findStage, FIRST_STAGE, refuseFirstVersion, STAGE } from "./graph/find.js";
export type { HeldItem } from "./items/item.js";
export { afterGrace } from "./shutdown/grace.js";
export { isEnd, Pull, type Pulled } from "./pipe/pull.js";
export { isSkip } from "./skip.js";
export type { Node } from "./graph/node.js";
export { survey, type Surveyed } from "./graph/survey.js";
