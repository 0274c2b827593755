// Random operations on two channels, a signal and a promise, run against a model that is too plain to be wrong.
import { getEventListeners } from "node:events";
import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Channel, ChannelClosedError, select, trySelect } from "../src/index.js";
import { nextTurn, withResolvers } from "../src/internal.js";

/** To the model, the signal and the promise are channels that carry nothing, and whose end is their result. */
const [SIGNAL, PROMISE] = [2, 3];

interface Case {
  channel: number;
  sends: boolean;
  /** Whether a receive is from a pipeline that has the channel. */
  piped?: boolean;
}

interface Operation {
  id: number;
  cases: Case[];
}

/** Every operation is a select with priority, and what it sends is its id. */
class Model {
  results = new Map<number, string>();
  waiting: Operation[] = [];
  channels: { capacity: number; buffer: number[]; end?: string }[];

  constructor(capacities: number[]) {
    this.channels = [...capacities, 0, 0].map((capacity) => ({ capacity, buffer: [] }));
  }

  start(operation: Operation, waits: boolean) {
    for (const [index, given] of operation.cases.entries()) {
      const result = given.sends ? this.send(given.channel, operation.id) : this.receive(given.channel);
      if (result) return void this.finish(operation, index, result);
    }
    if (waits) this.waiting.push(operation);
    else this.results.set(operation.id, "not ready");
  }

  send(channel: number, value: number) {
    const state = this.channels[channel]!;
    if (state.end) return "throws closed";
    if (this.wake(channel, false, `got ${value}`) !== undefined) return "sent";
    if (state.buffer.length >= state.capacity) return undefined;
    state.buffer.push(value);
    return "sent";
  }

  receive(channel: number) {
    const state = this.channels[channel]!;
    const sender = this.wake(channel, true, "sent");
    if (sender !== undefined) state.buffer.push(sender);
    return state.buffer.length > 0 ? `got ${state.buffer.shift()}` : state.end;
  }

  close(channel: number, end: string) {
    const state = this.channels[channel]!;
    state.end ??= end;
    while (this.wake(channel, false, state.end) !== undefined);
  }

  cancel(channel: number) {
    while (this.wake(channel, true, "throws closed") !== undefined);
    this.close(channel, "done");
    return this.channels[channel]!.buffer.splice(0);
  }

  abort(id: number) {
    const operation = this.waiting.find((waiter) => waiter.id === id);
    if (operation) this.finish(operation, 0, "throws aborted");
  }

  wake(channel: number, sends: boolean, result: string) {
    for (const operation of this.waiting) {
      const index = operation.cases.findIndex((given) => given.channel === channel && given.sends === sends);
      if (index >= 0) return this.finish(operation, index, result);
    }
    return undefined;
  }

  finish(operation: Operation, index: number, result: string) {
    this.waiting = this.waiting.filter((waiter) => waiter !== operation);
    this.results.set(operation.id, result.startsWith("throws") ? result : `case${index} ${result}`);
    return operation.id;
  }
}

const channel = fc.nat(1);
const oneCase = fc.record({ channel, sends: fc.boolean() });
const anyCase = fc.oneof(
  { weight: 5, arbitrary: fc.record({ channel, sends: fc.boolean(), piped: fc.boolean() }) },
  {
    weight: 2,
    arbitrary: fc.record({ channel: fc.constantFrom(SIGNAL, PROMISE), sends: fc.constant(false) }),
  },
);
const command = fc.oneof(
  { weight: 6, arbitrary: fc.record({ do: fc.constant("plain"), cases: fc.tuple(oneCase) }) },
  {
    weight: 8,
    arbitrary: fc.record({
      do: fc.constantFrom("select", "select", "try"),
      cases: fc.array(anyCase, { maxLength: 4 }),
    }),
  },
  { weight: 3, arbitrary: fc.record({ do: fc.constant("abort"), back: fc.nat(5) }) },
  { weight: 1, arbitrary: fc.record({ do: fc.constantFrom("close", "fail", "cancel"), channel }) },
  { weight: 1, arbitrary: fc.record({ do: fc.constantFrom("signal", "resolve", "reject") }) },
);

test("channels and select do what the model does, under aborts, closes and settling promises", async () => {
  const capacities = fc.tuple(fc.constantFrom(0, 1, 3), fc.constantFrom(0, 2, Infinity));
  const property = fc.asyncProperty(
    capacities,
    fc.array(command, { size: "medium" }),
    async (sizes, commands) => {
      const model = new Model(sizes);
      const channels = sizes.map((size) => new Channel<number>(size));
      const results = new Map<number, string>();
      const controllers = commands.map(() => new AbortController());
      const [stop, reply] = [new AbortController(), withResolvers<string>()];
      const sources = { channels, others: { [SIGNAL]: stop.signal, [PROMISE]: reply.promise } };
      // The model has no microtasks, so the promise is given the one in which it is new.
      trySelect({ reply: reply.promise });
      await Promise.resolve();

      for (const [id, step] of commands.entries()) {
        if ("cases" in step) {
          model.start({ id, cases: step.cases }, step.do !== "try");
          void perform(step.do, step.cases, id, sources, controllers[id]!.signal).then((result) =>
            results.set(id, result),
          );
        } else if ("back" in step) {
          model.abort(id - step.back);
          controllers[id - step.back]?.abort("aborted");
        } else if (!("channel" in step)) {
          if (step.do === "signal") model.close(SIGNAL, "got stopped");
          else model.close(PROMISE, step.do === "resolve" ? "got resolve" : "throws reject");
          if (step.do === "signal") stop.abort("stopped");
          else reply[step.do](step.do);
          await Promise.resolve();
        } else if (step.do === "cancel") {
          expect(channels[step.channel]!.cancel()).toEqual(model.cancel(step.channel));
        } else {
          model.close(step.channel, step.do === "fail" ? "throws failed" : "done");
          channels[step.channel]!.close(step.do === "fail" ? "failed" : undefined);
        }
        expect(channels.map(({ length }) => length)).toEqual(
          model.channels.slice(0, SIGNAL).map(({ buffer }) => buffer.length),
        );
      }
      await nextTurn();
      await nextTurn();
      expect(results).toEqual(model.results);
      const listens = model.waiting.some(({ cases }) => cases.some((given) => given.channel === SIGNAL));
      expect(getEventListeners(stop.signal, "abort")).toHaveLength(Number(listens));
    },
  );
  await fc.assert(property, { seed: 20261221, numRuns: runs(1500) });
});

async function perform(
  how: string,
  cases: Case[],
  id: number,
  {
    channels,
    others,
  }: { channels: Channel<number>[]; others: Record<number, AbortSignal | Promise<string>> },
  signal: AbortSignal,
) {
  const caseFor = ({ channel, sends, piped }: Case) => {
    const pipelineChan = channels[channel];
    if (!pipelineChan) return others[channel];
    return sends ? pipelineChan.sending(id) : piped ? { pipelineChan } : pipelineChan;
  };
  const named = Object.fromEntries(cases.map((given, i) => [`case${i}`, caseFor(given)]));
  const plain = async ({ channel, sends }: Case) => {
    const result = await (sends
      ? channels[channel]!.send(id, { signal })
      : channels[channel]!.next({ signal }));
    return { key: "case0", done: false, value: undefined, ...result };
  };
  try {
    const options = { priority: true, signal };
    const picked =
      how === "try"
        ? trySelect(named, options)
        : await (how === "plain" ? plain(cases[0]!) : select(named, options));
    if (!picked) return "not ready";
    return `${picked.key} ${picked.done ? "done" : picked.value === undefined ? "sent" : `got ${picked.value as string}`}`;
  } catch (error) {
    return `throws ${error instanceof ChannelClosedError ? "closed" : String(error)}`;
  }
}
