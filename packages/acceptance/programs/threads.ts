// Squares numbers with the module that its argument names. It has no top-level await, so that it can be CommonJS.
import { resolve } from "node:path";
import * as gopipes from "gopipes";

// Taken from a copy, so that a bundle has to load every module.
const { Stream, WorkerPipe } = { ...gopipes };

void Stream.from([2, 3])
  .through<number>((prev) => WorkerPipe.newWithPipeline(prev, resolve(process.argv[2]!), { threads: 2 }))
  .toArray()
  .then((squares) => console.log(squares.join()));
