import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, Pipe, type Pipeline, type PipeOptions } from "@gopipes/core";
import {
  checkFunction,
  checkText,
  hasMethods,
  type OwnOptionNames,
  printable,
  refuse,
} from "@gopipes/core/author";
import { describe } from "./describe.js";

/** `console`, a pino logger, or anything else with this method. */
export interface Logger {
  info(message: string): unknown;
}

export interface LogOptions<T> extends PipeOptions<T> {
  /** The default is `console`. */
  readonly logger?: Logger | undefined;
  /** What to log for an item. The default shows its members, to a depth of 4 and a length of 50. */
  readonly format?: ((item: T) => string) | undefined;
}

/**
 * Logs each item as one line, `name: item`, and passes it on. Control characters are escaped.
 *
 * @example
 * const traced = LogPipe.newWithPipeline(events, "decoded");
 */
export class LogPipe<T> extends Pipe<T, T> {
  protected static readonly pipeName = "LogPipe";
  protected static readonly pipeOptions: OwnOptionNames<LogOptions<never>> = { logger: true, format: true };

  static new<T>(name: string, options?: LogOptions<T>): LogPipe<T> {
    return new LogPipe(name, options).open();
  }

  static newWithChannel<T>(
    channel: ReceiveChannel<T>,
    name: string,
    options?: LogOptions<NoInfer<T>>,
  ): LogPipe<T> {
    return new LogPipe<T>(name, options).borrow(channel);
  }

  static newWithPipeline<T>(prev: Pipeline<T>, name: string, options?: LogOptions<NoInfer<T>>): LogPipe<T> {
    return new LogPipe<T>(name, options).follow(prev);
  }

  readonly #name: string;
  readonly #logger: Logger;
  readonly #format: (item: T) => string;

  private constructor(name: string, options: LogOptions<T> = {}) {
    super(options);
    const { logger = console, format = describe } = options;
    this.#name = checkText("LogPipe name", name);
    this.#format = checkFunction("LogPipe format", format);
    this.#logger = hasMethods(logger, "info")
      ? logger
      : refuse("LogPipe logger", "an object with info()", logger);
  }

  protected onItem(item: Item<T, T>): void {
    // One argument, so that no logger reads a `%` in it as a placeholder.
    this.#logger.info(printable(`${this.#name}: ${this.#format(item.value)}`));
    item.emit(item.value);
  }
}
