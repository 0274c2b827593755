// One timeline, played to a Stream and to RxJS, each in its own virtual time.
import type { SendChannel } from "@gopipes/channel";
import type { CallContext } from "@gopipes/core";
import { VirtualClock } from "@gopipes/testing";
import * as rx from "rxjs";
import type { Stream } from "../src/index.js";
import { boom } from "./kinds.js";

/** Times count from when it is first read. A last step of `"end"` or `"error"` finishes it. */
export type Timeline = readonly (readonly [time: number, step: number | "end" | "error"])[];

/** What a reader saw, as `"time: value"`, and then `"time: end"` or `"time: NameOfTheError"`. */
export type Seen = string[];

export type Play = (
  timeline: Timeline,
) => (output: SendChannel<number>, context: CallContext) => Promise<void>;
export type Observe = (timeline: Timeline) => rx.Observable<number>;

const HORIZON = 10_000;

export function player(clock: VirtualClock): Play {
  return (timeline) =>
    async (output, { signal }) => {
      const start = clock.now();
      const until = (time: number) =>
        new Promise<void>((resolve) => {
          const cancel = time === Infinity ? undefined : clock.setTimer(resolve, time - clock.now());
          signal.onabort = () => (cancel?.(), resolve());
        });
      for (const [time, step] of timeline) {
        if (start + time > clock.now()) await until(start + time);
        if (step === "end" || signal.aborted) return;
        if (step === "error") throw boom;
        await output.send(step);
      }
      await until(Infinity);
    };
}

export async function inStream(make: (play: Play, clock: VirtualClock) => Stream<unknown>): Promise<Seen> {
  const clock = new VirtualClock();
  const seen: Seen = [];
  const note = (what: string) => void seen.push(`${clock.now()}: ${what}`);
  const stream = make(player(clock), clock).with({ clock, onDrop() {} });
  const read = async () => {
    for await (const value of stream) note(JSON.stringify(value));
  };
  read().then(
    () => note("end"),
    (error: Error) => note(error.name),
  );
  await clock.advance(HORIZON);
  const byThen = [...seen];
  await stream.abort();
  return byThen;
}

export function inRxjs(
  make: (observe: Observe, scheduler: rx.SchedulerLike) => rx.Observable<unknown>,
): Seen {
  const scheduler = new rx.VirtualTimeScheduler(undefined, HORIZON);
  const seen: Seen = [];
  const note = (what: string) => void seen.push(`${scheduler.now()}: ${what}`);
  const observe: Observe = (timeline) =>
    new rx.Observable((reader) => {
      for (const [time, step] of timeline) {
        const act = () =>
          step === "end" ? reader.complete() : step === "error" ? reader.error(boom) : reader.next(step);
        reader.add(scheduler.schedule(act, time));
      }
    });
  make(observe, scheduler).subscribe({
    next: (value) => note(JSON.stringify(value)),
    complete: () => note("end"),
    error: (error: Error) => note(error.name),
  });
  scheduler.flush();
  return seen;
}

/** Reads `"5:1 9:2 12:end"`. */
export function timeline(text: string): Timeline {
  return text.split(" ").map((event) => {
    const [time, step] = event.split(":");
    return [Number(time), step === "end" || step === "error" ? step : Number(step)];
  });
}
