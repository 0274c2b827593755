// Loads the user's module on a thread.
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

export type Convert = (item: unknown) => unknown;

interface Module {
  readonly default?: unknown;
}

/** How tsx is named to Node: by its own command as a URL, and by users as `--import tsx`. */
const TSX = /^(?:--import=)?(tsx(?:\/esm)?|file:.*\/tsx\/dist\/loader\.mjs)$/;

/** The module's function. */
export async function load(moduleUrl: string): Promise<Convert> {
  await followTsx();
  const { default: exported } = (await import(moduleUrl).catch((cause: unknown) => {
    const message = `WorkerPipe could not load ${moduleUrl}: ${String(cause)}${adviceOn(cause, moduleUrl)}`;
    throw new Error(message, { cause });
  })) as Module;
  // To `import`, the default export of a module that was compiled to CommonJS is all its exports.
  const convert = typeof exported === "function" ? exported : (exported as Module | undefined)?.default;
  if (typeof convert === "function") return convert as Convert;
  throw new TypeError(
    `The default export of WorkerPipe's module must be a function, got ${typeof exported} from ${moduleUrl}`,
  );
}

/** tsx sets itself up on the main thread only. If the program runs under it, so does this thread. */
async function followTsx(): Promise<void> {
  const flags = [...process.execArgv, ...(process.env.NODE_OPTIONS?.split(" ") ?? [])];
  const tsx = flags.map((flag) => TSX.exec(flag)?.[1]).find(Boolean);
  if (!tsx) return;
  const require = createRequire(tsx.startsWith("file:") ? tsx : resolve("package.json"));
  try {
    for (const api of ["tsx/cjs/api", "tsx/esm/api"]) {
      // The CommonJS build of tsx's API cannot find its own hooks on Node 20.
      const { href } = pathToFileURL(require.resolve(api).replace(/\.cjs$/, ".mjs"));
      ((await import(href)) as { register(): void }).register();
    }
  } catch {
    // An old tsx has no such API. JavaScript loads without it, and TypeScript fails with advice.
  }
}

function adviceOn(cause: unknown, moduleUrl: string): string {
  const { code, url } = Object(cause) as { readonly code?: unknown; readonly url?: unknown };
  if (code === "ERR_UNKNOWN_FILE_EXTENSION" || code === "ERR_UNSUPPORTED_TYPESCRIPT_SYNTAX")
    return ". Compile it and name the JavaScript file, or run the program with a current tsx";
  if (code === "ERR_MODULE_NOT_FOUND" && url === moduleUrl)
    return ". It must be a file of its own: if the program is bundled, make the module a second entry point";
  return "";
}
