import type { Suite } from "../suite.js";

/** Loaded on demand, so that a contender's process holds no other suite's code. */
export const SUITES: Readonly<Record<string, () => Promise<{ readonly suite: Suite }>>> = {
  "ingest-cpu": async () => ({ suite: (await import("./ingest.js")).cpu }),
  "ingest-rate": async () => ({ suite: (await import("./ingest.js")).rate }),
  "ingest-quiet": async () => ({ suite: (await import("./ingest.js")).quiet }),
  "channel-0": async () => ({ suite: (await import("./channel.js")).withCapacity(0) }),
  "channel-1024": async () => ({ suite: (await import("./channel.js")).withCapacity(1024) }),
  converters: () => import("./converters.js"),
  "async-converter": () => import("./async-converter.js"),
  limiter: () => import("./limiter.js"),
  "limiter-accuracy": () => import("./limiter-accuracy.js"),
  "scaling-container": async () => ({ suite: (await import("./scaling.js")).container }),
  "scaling-retry": async () => ({ suite: (await import("./scaling.js")).retry }),
  "scaling-only-once": async () => ({ suite: (await import("./scaling.js")).onlyOnce }),
  "byte-pipe": () => import("./byte-pipe.js"),
  "byte-pipe-piped": async () => ({ suite: (await import("./byte-pipe.js")).piped }),
  "json-lines": async () => ({ suite: (await import("./json-lines.js")).oneShape() }),
  "json-lines-arrays": async () => ({ suite: (await import("./json-lines.js")).withArrays() }),
  spill: () => import("./spill.js"),
  stream: async () => ({ suite: (await import("./stream.js")).fromGenerator() }),
  "stream-array": async () => ({ suite: (await import("./stream.js")).fromArray() }),
  "jetstream-publish": async () => ({ suite: (await import("./jetstream.js")).publish }),
  "jetstream-consume": async () => ({ suite: (await import("./jetstream.js")).consume }),
  spool: () => import("./spool.js"),
  "stream-memory": () => import("./stream-memory.js"),
  worker: () => import("./worker.js"),
};
