import type { Clock } from "@gopipes/channel";
import type { Conduit } from "@gopipes/channel/internal";
import type { Stats } from "../pipeline.js";
import type { Lifecycle } from "../shutdown/lifecycle.js";
import type { ReadonlyStatus } from "../shutdown/status.js";
import type { Audience } from "../shutdown/unheard.js";
import type { Links } from "./links.js";

/**
 * - `relay`: its output ends when its input has, and it holds nothing.
 * - `source`: it has items of its own, and ends its output itself.
 * - `duplex`: a source whose input goes elsewhere, and stays open until a closing chain has drained.
 * - `store`: a source of what it has stored of its input. It keeps each item until that is acked.
 */
export type Role = "relay" | "source" | "duplex" | "store";

/** A stage as the other stages see it, whatever its items. */
export interface Node {
  readonly name: string;
  readonly role: Role;
  readonly pipe: object;
  readonly clock: Clock;
  readonly links: Links;
  readonly status: ReadonlyStatus;
  readonly lifecycle: Pick<
    Lifecycle,
    "drained" | "saved" | "ended" | "beginClose" | "linger" | "chainDrained" | "stop" | "inherit"
  >;
  readonly audience: Audience;
  readonly output: Readonly<
    Pick<Conduit<unknown>, "length" | "closed" | "error" | "errorSeen" | "owned" | "readers">
  >;
  /** Whether it reads a channel that is the caller's. */
  readonly borrows: boolean;
  /** The pipe's `stats()`, with what its class adds. */
  stats(): Stats;
  wake(): void;
  /** Naks the values in the output, which can still be read. */
  nakUnread(): void;
  /** Lets the output hold `count` values with no reader. */
  widenOutput(count: number): void;
  /** Takes no item until the function that it returns is called. */
  pause(): () => void;
}
