export { inspectSpool, type SpoolInspection } from "./reading/inspect.js";
export { type SpoolOptions, SpoolPipe, type SpoolStats } from "./spool.js";
