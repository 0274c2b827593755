import { defineConfig } from "vitest/config";

// The `gopipes-source` export condition points at `src`, so tests need no build.
const conditions = ["gopipes-source"];

// A mode runs the files that end in its name; the default is `test`.
const modes = {
  // One at a time, since each loads the machine.
  soak: { fileParallelism: false },
  // These wait for npm and its registry.
  packaging: {
    globalSetup: "packages/acceptance/test/pack.ts",
    maxWorkers: 3,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
};

export default defineConfig(({ mode }) => ({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    include: [`packages/**/test/**/*.${mode}.ts`],
    execArgv: ["--expose-gc"],
    testTimeout: 30_000,
    ...modes[mode as keyof typeof modes],
  },
}));
