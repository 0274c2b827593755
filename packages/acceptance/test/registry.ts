// An npm registry on loopback that knows no other, and npm settings that lead nowhere else.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { until } from "@gopipes/test-support/until";
import { expect } from "vitest";
import { emptyFolder, start } from "./processes.js";

/** Later ones need Node 22. */
export const VERDACCIO = "verdaccio@6.8.0";

/** Starts an empty Verdaccio from the project `tools`, in which it is installed, and gives its URL. */
export async function startRegistry(tools: string) {
  const dir = emptyFolder();
  const config = {
    self_path: join(dir, "config.yaml"),
    storage: join(dir, "storage"),
    uplinks: {},
    middlewares: {},
    web: { enable: false },
    packages: { "**": { access: "$all", publish: "$all" } },
    log: { type: "stdout", level: "fatal" },
  };
  const program = `
    require("verdaccio").runServer(${JSON.stringify(config)}).then((server) =>
      server.listen(0, "127.0.0.1", () => console.log("http://127.0.0.1:" + server.address().port + "/")));`;
  const { output } = start(process.execPath, ["--input-type=commonjs", "-e", program], { cwd: tools });
  const url = /^http:.*\/$/m;
  await until(() => expect(output.stdout, output.stderr).toMatch(url));
  return url.exec(output.stdout)![0];
}

/**
 * An environment in which npm and pnpm have none of the machine's settings, caches or proxies. `registry` is
 * their default, also for the scope. They have a token for it and for `others`, as npm will not publish without one.
 */
export function npmEnvironment(registry: string, ...others: string[]): NodeJS.ProcessEnv {
  const home = emptyFolder();
  const settings = [
    `registry=${registry}`,
    `@gopipes:registry=${registry}`,
    ...[registry, ...others].map((url) => `${url.replace("http:", "")}:_authToken=anonymous`),
    "audit=false",
    "update-notifier=false",
  ];
  writeFileSync(join(home, ".npmrc"), settings.join("\n"));
  const machines = Object.keys(process.env).filter((name) => /npm_|^xdg_|_proxy$/i.test(name));
  return {
    ...Object.fromEntries(machines.map((name) => [name, undefined])),
    HOME: home,
    npm_config_userconfig: join(home, ".npmrc"),
    npm_config_globalconfig: join(home, "none"),
    npm_config_cache: join(home, "cache"),
  };
}
