import type { Suite } from "../suite.js";

/** Loaded on demand, so that a contender's process holds no other suite's code. */
export const SUITES: Readonly<Record<string, () => Promise<{ readonly suite: Suite }>>> = {
  converters: () => import("./converters.js"),
};
