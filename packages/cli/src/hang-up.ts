import { isatty } from "node:tty";
import { causeOf } from "@gopipes/core/author";
import type { OutputFile } from "./output.js";
import { say } from "./terminal.js";

/** Stops the listener that is there while the command loads, and says whether it heard a SIGHUP. */
export type EarlyHangUp = () => boolean;

/** For a service. One that came early may have come after the files were opened. */
export function reopenOnHangUp(files: readonly OutputFile[], early: EarlyHangUp): void {
  const writesToTerminal = isatty(1) && files.some(({ path }) => path === "-");
  const hangUp = (): void => {
    // The terminal has been closed, and the events have nowhere to go.
    if (writesToTerminal && !isatty(1)) process.kill(process.pid, "SIGTERM");
    for (const file of files) if (file.path !== "-") reopen(file);
  };
  process.on("SIGHUP", hangUp);
  if (early()) hangUp();
}

/** For any other command: SIGHUP ends it, as it does by default. */
export function dieOfHangUp(early: EarlyHangUp): void {
  if (early()) process.kill(process.pid, "SIGHUP");
}

function reopen({ path, pipe }: OutputFile): void {
  try {
    pipe.reopen();
    say(`reopened "${path}"`);
  } catch (error) {
    say(`${causeOf(error)}; going on with the file that is open`);
  }
}
