export { type Branch, type BranchOptions } from "./branch.js";
export { BroadcastPipe } from "./broadcast.js";
export { MergePipe } from "./merge.js";
export { type Route, RoutePipe } from "./route.js";
