import type { Command } from "commander";
import { causeOf } from "@gopipes/core/author";
import * as values from "../values.js";
import { parseRedisUrl } from "./url.js";

export interface RedisFlags {
  readonly rate?: number;
  readonly redis?: string;
  readonly redisKey: string;
}

export function addRedisFlags(command: Command): Command {
  return command
    .option("--redis <url>", "share --rate with other hosts, through redis://HOST:PORT")
    .option(
      "--redis-key <name>",
      "with --redis: services with the same name share a rate",
      values.word,
      "gopipes",
    )
    .hook("preAction", () => {
      const problem = problemWith(command);
      if (problem) command.error(`error: ${problem}`);
    });
}

/** Not as the flags are parsed: commander would print a bad URL, with any password that it holds. */
function problemWith(command: Command): string | undefined {
  const { rate, redis, redisKey } = command.opts<RedisFlags>();
  if (redis === undefined)
    return command.getOptionValueSource("redisKey") === "cli" ? "--redis-key needs --redis URL" : undefined;
  if (rate === undefined) return "--redis needs --rate N, the limit to share";
  if (redisKey === "") return "--redis-key must not be empty";
  try {
    parseRedisUrl(redis);
    return undefined;
  } catch (error) {
    return causeOf(error);
  }
}
