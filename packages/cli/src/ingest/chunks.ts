// GELF's chunks in the command: which formats have them, and what is said and kept of those that are dropped.
import { type Datagram, type Format, gelfChunkCount, type Rejected } from "@gopipes/codecs";
import type { DropReason, PipeOptions } from "@gopipes/core";
import { causeOf } from "@gopipes/core/author";
import { formatAddress } from "@gopipes/udp";
import { stage } from "../stage.js";
import type { RejectKeeper } from "./rejects.js";

export function joinsChunks(format: Format): boolean {
  return format === "auto" || format === "gelf";
}

/** The options of the stage that joins. A reliable sender repeats what has expired or overflowed, so that is no reject. */
export function joinStage(
  name: string,
  rejects: RejectKeeper | undefined,
  reliable: boolean,
): PipeOptions<Datagram> {
  const lost: readonly DropReason[] = reliable ? ["error"] : ["error", "expired", "overflow"];
  const chunkOf = ({ address }: Datagram): string => `a GELF chunk from ${formatAddress(address)}`;
  const why = (chunk: Datagram, error: unknown): string =>
    `${gelfChunkCount(chunk.data) > 0 ? `${chunkOf(chunk)}: ` : ""}${causeOf(error)}`;
  return stage<Datagram>(
    name,
    { duplicate: (chunk) => `${chunkOf(chunk)} came twice`, expired: why, overflow: why, error: why },
    (chunk, reason, error) =>
      lost.includes(reason) ? rejects?.keep(rejectionOf(chunk, causeOf(error)), reliable) : undefined,
  );
}

function rejectionOf({ data, address, receivedAt }: Datagram, cause: string): Rejected {
  return {
    receivedAt: new Date(receivedAt).toISOString(),
    source: formatAddress(address),
    format: "gelf",
    rejected: cause,
    message: `(${data.length} bytes: one of ${gelfChunkCount(data)} chunks)`,
    raw: Buffer.from(data).toString("base64"),
  };
}
