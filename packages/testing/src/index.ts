export { type Check, conformance } from "./conformance.js";
export { collect, feed, run } from "./drive.js";
export { type LinkCounts, type LinkStats, LossyLink, type LossyLinkOptions } from "./lossy-link.js";
export { settle } from "./settle.js";
export type { PipeSubject, Probes, SourceSubject, Subject, SubjectOptions, Testable } from "./subject.js";
export { type TrackedOptions, TrackedSource } from "./tracked-source.js";
export { VirtualClock } from "./virtual-clock.js";
