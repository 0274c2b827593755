export { type FileAppendOptions, FileAppendPipe } from "./append/file-append.js";
export type { FileRecord } from "./append/group.js";
