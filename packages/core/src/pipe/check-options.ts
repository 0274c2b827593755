import * as check from "@gopipes/channel/internal";
import type { PipeOptions } from "../pipeline.js";

/** As `OptionNames`, without those that every pipe has. */
export type OwnOptionNames<Options> = check.OptionNames<Omit<Options, keyof PipeOptions<never>>>;

export const PIPE_OPTIONS: check.OptionNames<PipeOptions<never>> = {
  name: true,
  signal: true,
  clock: true,
  onDrop: true,
  onError: true,
};

/** Checks the options that every pipe has, and warns of those that are not among them or in `own`. */
export function checkPipeOptions(kind: string, options: PipeOptions<never>, own: object | undefined): void {
  const { name, signal, clock, onDrop, onError } = check.checkObject(`${kind} options`, options);
  if (name !== undefined) check.checkText(`${kind} name`, name);
  if (onDrop !== undefined) check.checkFunction(`${kind} onDrop`, onDrop);
  if (onError !== undefined) check.checkChoice(`${kind} onError`, onError, ["drop", "fail"]);
  if (signal !== undefined) check.checkSignal(`${kind} signal`, signal);
  if (clock !== undefined) check.checkClock(`${kind} clock`, clock);
  if (own) check.warnOfUnknownOptions(kind, options, own, PIPE_OPTIONS);
}
