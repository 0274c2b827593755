// What the root package, `gopipes`, takes from the workspace.
import { isPipe, publicEntriesOf, publicPackages, typesVersionsOf } from "./workspace.mjs";

const BESIDE_PIPES = ["channel", "core", "group", "stream"];
/** These need a native module, a server's client, TLS, HTTP or the codecs, which only their users should load. */
const ONLY_BY_SUBPATH = ["spool", "jetstream", "gelf", "tcp", "http", "aggregate"];

/** The packages that the module `gopipes` exports. */
export const indexedPackages = () =>
  publicPackages().filter((found) =>
    isPipe(found) ? !ONLY_BY_SUBPATH.includes(found.name) : BESIDE_PIPES.includes(found.name),
  );

/** The source of a module that exports all of the packages `found`. */
export const indexOf = (found) => found.map(({ manifest }) => `export * from "${manifest.name}";\n`).join("");

function rootExports(found) {
  const target = (module) => ({ types: `./dist/${module}.d.ts`, default: `./dist/${module}.js` });
  const { types, default: whole } = target("index");
  // Only bundlers ask for `module`. jest's jsdom asks for `browser`, and has Node's modules all the same.
  const index = { types, node: whole, browser: { module: "./dist/browser.js" }, default: whole };
  const exports = { ".": index, "./*": target("*/index"), "./package.json": "./package.json" };
  for (const one of found) {
    for (const { subpath, module } of publicEntriesOf(one)) {
      if (subpath !== one.name) exports[`./${subpath}`] = target(`${one.name}/${module}`);
    }
  }
  return exports;
}

function thirdParty(found, field, except = {}) {
  const merged = new Map();
  for (const { manifest } of found) {
    for (const [name, range] of Object.entries(manifest[field] ?? {})) {
      if (name.startsWith("@gopipes/") || name in except) continue;
      const earlier = JSON.stringify(merged.get(name) ?? range);
      if (earlier !== JSON.stringify(range)) {
        throw new Error(
          `${manifest.name} has ${name} as ${JSON.stringify(range)} in ${field}, and another package as ${earlier}; make them agree`,
        );
      }
      merged.set(name, range);
    }
  }
  if (merged.size === 0) return undefined;
  return Object.fromEntries([...merged].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The fields of the root's manifest that follow from the packages' own. An empty one is `undefined`. */
export function derivedFields(found = publicPackages()) {
  const dependencies = thirdParty(found, "dependencies");
  const exports = rootExports(found);
  return {
    exports,
    typesVersions: typesVersionsOf(exports),
    dependencies,
    optionalDependencies: thirdParty(found, "optionalDependencies", dependencies),
    peerDependencies: thirdParty(found, "peerDependencies", dependencies),
    peerDependenciesMeta: thirdParty(found, "peerDependenciesMeta", dependencies),
  };
}
