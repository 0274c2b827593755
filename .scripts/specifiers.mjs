// Joins the packages into one tree, in which `@gopipes/NAME` is the folder `NAME`.
import { posix, sep } from "node:path";
import { parse } from "@babel/parser";
import { entriesOf, publicPackages } from "./workspace.mjs";

/** By the type of a syntax node, the child that names a module. */
const SPECIFIER_OF = {
  ImportDeclaration: (node) => node.source,
  ExportNamedDeclaration: (node) => node.source,
  ExportAllDeclaration: (node) => node.source,
  ImportExpression: (node) => node.source,
  TSImportType: (node) => node.argument,
  TSModuleDeclaration: (node) => node.id,
};

function* specifiersBelow(node) {
  const specifier = SPECIFIER_OF[node.type]?.(node);
  if (specifier?.type === "StringLiteral") yield specifier;
  for (const child of Object.values(node).flat()) if (child?.type) yield* specifiersBelow(child);
}

/** The string literals in a .js or .d.ts file that name modules, last first. */
export function specifiersIn(file, text) {
  const { program } = parse(text, {
    sourceType: "module",
    createImportExpressions: true,
    // What is only a matter of scope, tsc has judged already.
    errorRecovery: true,
    plugins: file.endsWith(".d.ts") ? [["typescript", { dts: true }]] : [],
  });
  return [...specifiersBelow(program)].sort((a, b) => b.start - a.start);
}

const OF_NODE = /node:|@gopipes\/core\/(?:fs|net|tls)/;

/** Whether any of the `[path, text]` pairs is code that imports a module of Node's, or one of core's that needs Node. */
export const importsNode = (files) =>
  files
    .filter(([file, text]) => file.endsWith(".js") && OF_NODE.test(text))
    .some(([file, text]) => specifiersIn(file, text).some(({ value }) => value.search(OF_NODE) === 0));

/** Takes and gives `[path, text]` pairs. Comments and other strings that name a package stay as they are. */
export function withRelativeImports(files) {
  const targets = new Map(
    publicPackages().flatMap((found) =>
      entriesOf(found).map(({ subpath, module }) => [`@gopipes/${subpath}`, `/${found.name}/${module}.js`]),
    ),
  );
  return files.map(([file, text]) => {
    if (!text.includes("@gopipes/")) return [file, text];
    const folder = posix.dirname(`/${file.replaceAll(sep, "/")}`);
    for (const { value, start, end } of specifiersIn(file, text)) {
      if (!value.startsWith("@gopipes/")) continue;
      if (!targets.has(value)) throw new Error(`${file} imports ${value}, which no public package exports`);
      const path = posix.relative(folder, targets.get(value));
      text =
        text.slice(0, start) + JSON.stringify(path.startsWith(".") ? path : `./${path}`) + text.slice(end);
    }
    return [file, text];
  });
}
