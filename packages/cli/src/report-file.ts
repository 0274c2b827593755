import { closeSync, fstatSync, ftruncateSync, openSync, statSync, writeFileSync } from "node:fs";
import type { Report } from "@gopipes/core";
import { causeOf } from "@gopipes/core/author";

/** Opens the file now, so that a bad path is found at the start. The result writes the report to it. */
export function openReport(path: string, out: string): (report: Report) => void {
  const attempt = <T>(work: () => T): T => {
    try {
      return work();
    } catch (cause) {
      throw new Error(`cannot write the report to "${path}": ${causeOf(cause)}`, { cause });
    }
  };
  const fd = attempt(() => openEmpty(path, out));
  return (report) =>
    attempt(() => {
      writeFileSync(fd, `${JSON.stringify(report, undefined, 2)}\n`);
      closeSync(fd);
    });
}

function openEmpty(path: string, out: string): number {
  const fd = openSync(path, "a");
  const file = fstatSync(fd);
  if (!file.isFile()) return fd;
  const events = out === "-" ? fstatSync(1) : statSync(out);
  if (file.ino === events.ino && file.dev === events.dev) throw new Error("the events go to that file");
  ftruncateSync(fd);
  return fd;
}
