export { type SpoolOptions, SpoolPipe, type SpoolStats } from "./spool.js";
