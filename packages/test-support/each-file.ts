// vitest runs this before each test file. Files share a process, so each must leave it as it found it.
import { afterAll, vi } from "vitest";
import { endFile } from "./after-file.js";

afterAll(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  endFile();
}, 60_000);
