import type { Item } from "../items/item.js";
import type { Stats, WaitingOn } from "../pipeline.js";

/** What a stage calls on its pipe. `BasePipe` documents each. */
export interface Hooks<In, Out> {
  onItem(item: Item<In, Out>): void;
  step?(): boolean;
  hasRoom(): boolean;
  isStuck?(): boolean;
  waitingOn?(): WaitingOn | undefined;
  onInputEnd?(): void;
  onClose?(timeout: number): void;
  onRelease?(): unknown;
  stats(): Stats;
}
