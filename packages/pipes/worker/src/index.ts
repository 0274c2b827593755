export { type WorkerPipeOptions, WorkerPipe } from "./worker.js";
