import { readFileSync, readlinkSync } from "node:fs";
import type { Socket } from "node:dgram";
import { nextTurn } from "@gopipes/core/author";
import { handleOf } from "./handle.js";

/** The kernel can skip a row when other sockets close while the table is read. */
const ATTEMPTS = 3;

/** Linux's count of the datagrams that it dropped for one socket. Its inode tells it from others on the port. */
export class KernelDrops {
  readonly #table: string;
  /** Matches the last four columns: inode, references, pointer and drops. */
  #row: RegExp | undefined;
  #count: number | undefined;
  #fresh = false;

  constructor(socket: Socket) {
    this.#table = socket.address().family === "IPv6" ? "/proc/net/udp6" : "/proc/net/udp";
    const inode = inodeOf(socket);
    if (inode !== undefined) this.#row = new RegExp(` ${inode} +\\d+ +[\\da-f]+ +(\\d+) *$`, "m");
  }

  /** Reads the table at most once in a turn of the event loop. */
  get count(): number | undefined {
    if (this.#row && !this.#fresh) {
      this.#read();
      this.#fresh = true;
      void nextTurn().then(() => (this.#fresh = false));
    }
    return this.#count;
  }

  /** Takes the last reading. The row goes when the socket is closed. */
  freeze(): void {
    this.#read();
    this.#row = undefined;
  }

  #read(): void {
    try {
      for (let attempt = 0; this.#row && attempt < ATTEMPTS; attempt++) {
        const drops = this.#row.exec(readFileSync(this.#table, "latin1"))?.[1];
        if (drops === undefined) continue;
        this.#count = Number(drops);
        return;
      }
    } catch {
      // With no /proc, or no descriptor to spare, the last reading stands.
    }
  }
}

/** Not by `fstatSync`: after one of a socket, Node 20 fails to resolve the symbolic links of the next module. */
function inodeOf(socket: Socket): string | undefined {
  const handle = handleOf(socket);
  try {
    return handle && /^socket:\[(\d+)\]$/.exec(readlinkSync(`/proc/self/fd/${handle.fd}`))?.[1];
  } catch {
    return undefined;
  }
}
