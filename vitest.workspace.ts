import { defineConfig } from "vitest/config";

// The `gopipes-source` export condition points at `src`, so tests need no build.
const conditions = ["gopipes-source"];

export default defineConfig(({ mode }) => ({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    // `npm run soak` runs the long tests, one at a time since each loads the machine.
    include: [`packages/**/test/**/*.${mode === "soak" ? "soak" : "test"}.ts`],
    fileParallelism: mode !== "soak",
    execArgv: ["--expose-gc"],
    testTimeout: 30_000,
  },
}));
