export { type Decode, GelfPipe, type GelfStats } from "./gelf.js";
