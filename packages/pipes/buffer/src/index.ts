export { type BufferOptions, BufferPipe } from "./buffer.js";
