import { closeSync, ftruncateSync, openSync, writeFileSync } from "node:fs";
import type { Report } from "@gopipes/core";
import { causeOf } from "@gopipes/core/author";
import type { OutputFile } from "./output.js";
import { sameFile, statsOf } from "./same-file.js";

/** Opens the file now, so that a bad path is found at the start. The result writes the report to it. */
export function openReport(path: string, others: readonly OutputFile[]): (report: Report) => void {
  const attempt = <T>(work: () => T): T => {
    try {
      return work();
    } catch (cause) {
      throw new Error(`cannot write the report to "${path}": ${causeOf(cause)}`, { cause });
    }
  };
  const opened = attempt(() => openEmpty(path, others));
  return (report) =>
    attempt(() => {
      const stats = statsOf(opened);
      const fd = stats?.isFile() && stats.nlink === 0n ? openEmpty(path, others) : opened;
      writeFileSync(fd, `${JSON.stringify(report, undefined, 2)}\n`);
      closeSync(fd);
    });
}

function openEmpty(path: string, others: readonly OutputFile[]): number {
  const fd = openSync(path, "a");
  const taken = others.find((other) => sameFile(path, other.path));
  if (taken) throw new Error(`the ${taken.holds} go to that file`);
  if (statsOf(fd)?.isFile()) ftruncateSync(fd);
  return fd;
}
