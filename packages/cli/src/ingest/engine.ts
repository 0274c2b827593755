// V8's settings for the service. They change what an event costs, and never a result.
import { setFlagsFromString } from "node:v8";

export function tuneEngine({ dedupe }: { readonly dedupe?: number }): void {
  // After one backlog, V8 would take packets for long-lived, and make every later one in the old generation.
  setFlagsFromString("--no-allocation-site-pretenuring");
  // The scanners are many small functions, and by default V8 stops inlining them half way.
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=2000");
  // Keys die old, and by default V8 lets such garbage grow to three times what is alive.
  if (dedupe !== undefined) setFlagsFromString("--heap-growing-percent=50");
}
