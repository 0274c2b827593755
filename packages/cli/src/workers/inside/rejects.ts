import { nextTurn } from "@gopipes/core/author";
import type { RejectKeeper } from "../../ingest/rejects.js";
import { tell } from "./port.js";

/** `--rejects`, which the main thread writes. The rejections of one turn share a message. */
export class RemoteRejects implements RejectKeeper {
  readonly path: string;
  readonly #answers = new Map<number, (error: string | undefined) => void>();
  #next: { readonly rejections: unknown[]; readonly kept: Promise<void> } | undefined;
  #sent = 0;

  constructor(path: string) {
    this.path = path;
  }

  keep(rejection: unknown, durably: boolean): Promise<void> {
    if (!this.#next) {
      const rejections: unknown[] = [];
      this.#next = { rejections, kept: this.#send(rejections, durably) };
    }
    this.#next.rejections.push(rejection);
    return this.#next.kept;
  }

  answer(id: number, error: string | undefined): void {
    this.#answers.get(id)?.(error);
    this.#answers.delete(id);
  }

  async #send(rejections: unknown[], durably: boolean): Promise<void> {
    await nextTurn();
    this.#next = undefined;
    const id = this.#sent++;
    tell({ kind: "keep", id, rejections, durably });
    const error = await new Promise<string | undefined>((resolve) => this.#answers.set(id, resolve));
    if (error !== undefined) throw new Error(error);
  }
}
