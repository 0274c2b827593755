import { renewSlice } from "@gopipes/channel/internal";
import type { Node } from "../graph/node.js";
import type { Tasks } from "../runtime/runner.js";
import type { Lifecycle } from "../shutdown/lifecycle.js";

/** One timer, which its pipe moves as it needs to. It is cleared when the pipe ends. */
export interface Alarm {
  /** The clock's time at which it rings; `Infinity` when it is not set. */
  readonly time: number;
  /** Rings at `time`, and never before, in place of any time set earlier. `Infinity` clears it. */
  set(time: number): void;
}

export interface AlarmOwner extends Pick<Node, "clock" | "status"> {
  readonly lifecycle: Pick<Lifecycle, "atRelease">;
  readonly runner: Tasks;
}

export function createAlarm(owner: AlarmOwner, ring: () => void, background: boolean): Alarm {
  const { clock, status, lifecycle, runner } = owner;
  let due = Infinity;
  let cancel: (() => void) | undefined;

  const start = (): void => {
    cancel = clock.setTimer(fire, due - clock.now(), { background });
  };
  const fire = (): void => {
    if (clock.now() < due) return start();
    due = Infinity;
    renewSlice();
    runner.post(() => status.flowing && ring());
  };
  lifecycle.atRelease(() => cancel?.());

  return {
    get time() {
      return due;
    },
    set(time) {
      if (time === due) return;
      cancel?.();
      cancel = undefined;
      due = time;
      if (time !== Infinity && status.flowing) start();
    },
  };
}
