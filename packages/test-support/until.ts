import { vi } from "vitest";

/** Tries `check` until it no longer throws, for what happens in real time: in a socket, a file or another process. */
export const until = <T>(check: () => T) => vi.waitFor(check, { timeout: 20_000, interval: 2 });
