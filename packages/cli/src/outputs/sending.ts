// What the last stages of the outputs that send to a server have in common.
import type { DropReason, PipeOptions } from "@gopipes/core";
import { causeOf } from "@gopipes/core/author";
import { stage } from "../stage.js";
import { say } from "../terminal.js";
import type { Message } from "./formats.js";
import type { Setting } from "./output.js";

type Keep = (message: Message, reason: DropReason, error: unknown) => Promise<void> | undefined;

/** For `stage`: what can never be sent goes to `--rejects`. */
export function keeping({ rejects, comesAgain }: Setting): Keep {
  return (message, reason, error) =>
    reason === "aborted"
      ? undefined
      : rejects?.keep({ rejected: causeOf(error), message: Buffer.from(message).toString() }, comesAgain);
}

/** The options of a TCP or UDP sink, which also tell of its outages. */
export function sending(
  setting: Setting,
): PipeOptions<Message> & { onStatus(status: { ready: boolean; cause?: Error }): void } {
  return {
    ...stage<Message>(setting.name, {}, keeping(setting)),
    onStatus: ({ ready, cause }) =>
      say(ready ? `connected to ${setting.name}` : `waiting for ${setting.name}: ${causeOf(cause)}`),
  };
}
