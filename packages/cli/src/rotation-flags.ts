import type { Command } from "commander";
import * as values from "./values.js";

/** By the names of the file pipes' options. */
export interface RotationFlags {
  readonly rotate?: number;
  readonly rotateEvery?: number;
  readonly keep?: number;
  readonly compress?: boolean;
}

interface FileFlags {
  readonly out: string;
  readonly rejects?: string;
  readonly files?: string;
  readonly nats?: string;
}

const FLAGS = { rotate: "--rotate", rotateEvery: "--rotate-every", keep: "--keep", compress: "--compress" };

export function addRotationFlags(command: Command): Command {
  return command
    .option("--rotate <size>", "rotate a file before it grows past this size, such as 100MB", values.size)
    .option(
      "--rotate-every <time>",
      "rotate files at each multiple of this time in UTC, such as 1h or 1d",
      values.period,
    )
    .option(
      "--keep <n>",
      "keep the latest N rotated copies of each file, and delete the rest",
      values.positiveInteger,
    )
    .option("--compress", "gzip rotated files")
    .hook("preAction", () => {
      const fault = faultOf(command.opts(), command.name() === "ingest");
      if (fault !== undefined) command.error(`error: ${fault}`);
    });
}

/** Why a flag could have no effect. */
function faultOf(flags: RotationFlags & FileFlags, isIngest: boolean): string | undefined {
  const [, flag] = Object.entries(FLAGS).find(([name]) => name in flags) ?? [];
  if (flag === undefined) return undefined;
  if (flags.out === "-" && flags.rejects === undefined && flags.files === undefined) {
    if (!isIngest) return `${flag} needs a file; give --out FILE`;
    return flags.nats === undefined
      ? `${flag} needs a file; give --out FILE or --files TEMPLATE`
      : `with --nats, ${flag} needs --rejects FILE or --files TEMPLATE`;
  }
  const rotates = flags.rotate !== undefined || flags.rotateEvery !== undefined;
  return rotates
    ? undefined
    : `${flag} acts on rotated files; add --rotate-every TIME, such as 1d, or --rotate SIZE`;
}
