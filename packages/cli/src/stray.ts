import { causeOf } from "@gopipes/core/author";

/**
 * Resolves with the first error that nothing catches, which would otherwise end the process with no drain. A
 * module that listens for such errors itself is left to deal with them.
 */
export function firstStrayError(): Promise<Error> {
  return new Promise((resolve) => {
    process.on("uncaughtException", (cause: unknown, origin) => {
      if (process.listenerCount("uncaughtException") > 1) return;
      const what = origin === "unhandledRejection" ? "a promise was rejected" : "an error was thrown";
      const place = /^ +at (.*)$/m.exec(cause instanceof Error ? (cause.stack ?? "") : "")?.[1];
      const advice = place === undefined ? "add a catch" : `add a catch for what comes from ${place}`;
      resolve(new Error(`${what}, and nothing caught it: ${causeOf(cause)}; ${advice}`, { cause }));
    });
  });
}
