import { defineConfig } from "vitest/config";

// The `gopipes-source` export condition points at `src`, so tests need no build.
const conditions = ["gopipes-source"];

export default defineConfig({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    include: ["packages/**/test/**/*.test.ts"],
    execArgv: ["--expose-gc"],
    testTimeout: 30_000,
  },
});
