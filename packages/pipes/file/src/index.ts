export { FileAppendPipe } from "./append/file-append.js";
export type { FileRecord, SelfWriting } from "./append/group.js";
export type { FileAppendOptions } from "./append/options.js";
export { type KeyedFileOptions, KeyedFilePipe, type KeyedFileStats } from "./keyed/keyed-file.js";
export { DirScan, type DirScanOptions } from "./read/dir-scan.js";
export { type FileContent, type FileReadOptions, FileReadPipe } from "./read/file-read.js";
export { FileDump, type FileDumpOptions } from "./write/file-dump.js";
export { FileWriterPipe, type NamedData } from "./write/file-writer.js";
export type { FileWriterOptions } from "./write/folder-sink.js";
