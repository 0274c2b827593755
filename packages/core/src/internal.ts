// For the other gopipes packages only. Nothing here is public, and any release may change it.
export { checkConcurrency } from "./calls.js";
export { completionOf } from "./completion.js";
export { findStage, STAGE } from "./inputs.js";
export type { HeldItem } from "./item.js";
export { afterPatience } from "./patience.js";
export { isEnd, Pull, type Pulled } from "./pull.js";
export { isSkip } from "./skip.js";
export type { AnyStage } from "./stage.js";
export { survey, type Surveyed } from "./survey.js";
