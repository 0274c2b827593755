// Compiled, never run: programs that take their types from FileAppendPipe's factories.
import { FileAppendPipe, type FileAppendOptions, type SelfWriting } from "@gopipes/file";
import { expectTypeOf } from "vitest";

expectTypeOf<ReturnType<typeof FileAppendPipe.new>>().toEqualTypeOf<FileAppendPipe>();
expectTypeOf<ReturnType<typeof FileAppendPipe.newWithChannel>>().toEqualTypeOf<FileAppendPipe>();
expectTypeOf<ReturnType<typeof FileAppendPipe.newWithPipeline>>().toEqualTypeOf<FileAppendPipe>();
expectTypeOf<Parameters<typeof FileAppendPipe.new>[1]>().toEqualTypeOf<FileAppendOptions | undefined>();
expectTypeOf(FileAppendPipe.new("out")).toEqualTypeOf<FileAppendPipe>();
expectTypeOf(FileAppendPipe.new<SelfWriting>("out")).toEqualTypeOf<FileAppendPipe<SelfWriting>>();
