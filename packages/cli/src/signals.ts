/** Ctrl-C under npm comes twice, from the terminal and from npm. Within this time a repeat is such a copy. */
const ECHO = 500;

/** Calls `first` on SIGINT or SIGTERM, and `again` on each later one. */
export function onStopSignals(first: () => void, again: () => void): void {
  let earliest: { readonly signal: string; readonly time: number } | undefined;
  for (const signal of ["SIGINT", "SIGTERM"]) {
    process.on(signal, () => {
      const time = performance.now();
      if (!earliest) {
        earliest = { signal, time };
        first();
      } else if (signal !== earliest.signal || time - earliest.time > ECHO) again();
    });
  }
}
