export { type BatchOptions, BatchPipe } from "./batch.js";
