// A WorkerPipe's module that Node cannot run just by stripping its types: it has an enum, and imports a `.ts` as `.js`.
import { same } from "./expect.js";

enum Power {
  Square = 2,
}

export default function square(n: number): number {
  same("the type of an item", typeof n, "number");
  return n ** Power.Square;
}
