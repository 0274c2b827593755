import { onTestFinished, vi } from "vitest";

/** The process warnings given from now until the end of the test. */
export function recordWarnings() {
  const warnings: string[] = [];
  const spy = vi
    .spyOn(process, "emitWarning")
    .mockImplementation((warning) => void warnings.push(String(warning)));
  onTestFinished(() => spy.mockRestore());
  return warnings;
}
