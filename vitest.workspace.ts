import { availableParallelism } from "node:os";
import { defineConfig, type TestUserConfig } from "vitest/config";

// The `gopipes-source` export condition points at `src`, so that a test sees an edit with no build.
const conditions = ["gopipes-source"];

// A kind of test is the files that end in its name, such as `ingest.integration.ts`.
const kinds = {
  // Unit tests, in memory. Files share a process, since starting one takes longer than most files do.
  test: { isolate: false },
  // With real files, sockets, waits, servers or the command.
  integration: { isolate: false },
  // These need a process of their own, as they change modules or globals, or leave timers running.
  isolated: {},
  // Slow runs from end to end: crashes, outages, real peers, a browser, and the programs in the docs.
  e2e: {},
  // One at a time, since each loads the machine.
  soak: { fileParallelism: false },
  // These wait for npm and its registry.
  packaging: { globalSetup: "packages/acceptance/test/pack.ts", testTimeout: 600_000, hookTimeout: 600_000 },
  api: {},
} satisfies Record<string, TestUserConfig>;

type Kind = keyof typeof kinds;

const everyday: Kind[] = ["test", "integration", "isolated"];

// A test is tagged `large` if it takes a second or more of work, as with a million items.
const quick = { tags: [{ name: "large", skip: true }] };

// What `--mode` runs. The name of a kind is a mode too.
const modes: Record<string, TestUserConfig & { kinds: Kind[] }> = {
  test: { kinds: everyday },
  unit: { kinds: ["test"], ...quick },
  watch: { kinds: everyday, ...quick },
  // Each test keeps several processes busy, and some depend on real timeouts.
  e2e: { kinds: ["e2e"], maxWorkers: "50%" },
  properties: {
    kinds: everyday,
    related: ["packages/test-support/runs.ts"],
    env: { GOPIPES_ALL_CASES: "1" },
    testTimeout: 120_000,
  },
  coverage: {
    kinds: everyday,
    ...quick,
    // It counts blocks through the profiler that coverage uses.
    exclude: ["**/node_modules/**", "**/many-keys.isolated.ts"],
    coverage: {
      enabled: true,
      include: ["packages/**/src/**/*.ts"],
      // These run in processes of their own, which are not measured.
      exclude: ["packages/{bench,cli}/**"],
      reporter: [["text", { skipFull: true }], "html"],
    },
  },
};

export default defineConfig(({ mode }) => {
  const { kinds: chosen, ...ofMode } = modes[mode] ?? { kinds: [mode as Kind] };
  const settings: TestUserConfig = {
    execArgv: ["--expose-gc"],
    setupFiles: "packages/test-support/each-file.ts",
    tags: [{ name: "large" }],
    testTimeout: 30_000,
    // More than the cores, since many tests wait for a timer, a disk or another process.
    maxWorkers: availableParallelism() + 1,
    ...ofMode,
  };
  // Not by `extends`, which would read this file again without the mode.
  const projects = chosen.map((kind) => ({
    resolve: { conditions },
    ssr: { resolve: { conditions } },
    test: { ...settings, name: kind, include: [`packages/**/test/**/*.${kind}.ts`], ...kinds[kind] },
  }));
  return { test: { ...settings, setupFiles: [], projects } };
});
