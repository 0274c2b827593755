export { AsyncSkipPipe } from "./async-skip.js";
