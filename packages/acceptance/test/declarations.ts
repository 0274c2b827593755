// Writes out what a module's declaration files promise, in an order that no move of a file disturbs.
import { relative, sep } from "node:path";
import ts from "typescript";

const printer = ts.createPrinter({ removeComments: true });

/** A private constructor stays: that a class cannot be constructed or extended is part of its API. */
const isPrivate = (member: ts.ClassElement) =>
  !ts.isConstructorDeclaration(member) &&
  ((member.name && ts.isPrivateIdentifier(member.name)) ||
    ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private);

/** The declaration without its private members, or the paths of the files that it imports from. */
function publicPart(declaration: ts.Node) {
  const { transformed } = ts.transform(declaration, [
    (context) => {
      const visit = (node: ts.Node): ts.Node | undefined => {
        if (ts.isClassElement(node) && isPrivate(node)) return undefined;
        if (node.kind === ts.SyntaxKind.ExportKeyword || node.kind === ts.SyntaxKind.DeclareKeyword)
          return undefined;
        if (ts.isImportTypeNode(node) && node.qualifier && !node.isTypeOf) {
          node = ts.factory.createTypeReferenceNode(node.qualifier, node.typeArguments);
        }
        return ts.visitEachChild(node, visit, context);
      };
      return (node) => visit(node)!;
    },
  ]);
  return transformed[0]!;
}

function identifiersBelow(node: ts.Node, found: ts.Identifier[] = []) {
  if (ts.isIdentifier(node)) found.push(node);
  ts.forEachChild(node, (child) => void identifiersBelow(child, found));
  return found;
}

/** `entries` maps each public specifier to its declaration file, a module's own dependencies first. */
export function readDeclarations(entries: Map<string, string>, root: string) {
  const program = ts.createProgram([...entries.values()], {
    module: ts.ModuleKind.NodeNext,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();

  const original = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  const membersOf = (module: ts.Symbol) =>
    checker.getExportsOfModule(module).map((symbol) => ({
      name: symbol.name,
      symbol: original(symbol),
      typeOnly: symbol.declarations?.some(ts.isTypeOnlyExportDeclaration),
    }));

  const exportsOf = (specifier: string) =>
    membersOf(checker.getSymbolAtLocation(program.getSourceFile(entries.get(specifier)!)!)!);

  /** Whether it comes of `export * as Name`. */
  const isNamespace = (symbol: ts.Symbol) => symbol.declarations?.some(ts.isSourceFile);

  const homes = new Map<ts.Symbol, string>();
  for (const specifier of [...entries.keys()].reverse())
    for (const { symbol } of exportsOf(specifier)) homes.set(symbol, specifier);

  /** A symbol's top-level declarations in the project's own files. */
  const declarationsOf = (symbol: ts.Symbol) =>
    (symbol.declarations ?? [])
      .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
      .filter(
        ({ parent }) =>
          parent &&
          ts.isSourceFile(parent) &&
          !relative(root, parent.fileName).split(sep).includes("node_modules"),
      );

  const print = (symbol: ts.Symbol, prefix: string) =>
    declarationsOf(symbol)
      .map(
        (node) => prefix + printer.printNode(ts.EmitHint.Unspecified, publicPart(node), node.getSourceFile()),
      )
      .join("\n");

  const mentionedBy = (symbol: ts.Symbol) =>
    (isNamespace(symbol) ? membersOf(symbol).map((member) => member.symbol) : [symbol])
      .flatMap(declarationsOf)
      .flatMap((node) => identifiersBelow(node))
      .flatMap((name) => checker.getSymbolAtLocation(name) ?? [])
      .map(original)
      .filter((other) => declarationsOf(other).length > 0);

  const byName = (a: { name: string }, b: { name: string }) => a.name.localeCompare(b.name, "en");

  return function describe(specifier: string) {
    const exported = exportsOf(specifier).sort(byName);
    const reached = new Set(
      exported.map(({ symbol }) => symbol).filter((symbol) => homes.get(symbol) === specifier),
    );
    // What another module exports is recorded there.
    for (const symbol of reached)
      for (const other of mentionedBy(symbol)) if (!homes.has(other)) reached.add(other);
    const members = exported.flatMap(({ symbol }) => (isNamespace(symbol) ? membersOf(symbol) : []));
    for (const { symbol } of members) reached.delete(symbol);
    const hidden = [...reached].filter((symbol) => !homes.has(symbol)).sort(byName);

    const entry = ({ name, symbol, typeOnly }: (typeof exported)[number]) => {
      if (isNamespace(symbol)) {
        const members = membersOf(symbol).sort(byName);
        const body = members.map((member) => print(member.symbol, "export ")).join("\n");
        return `export namespace ${name} {\n${body.replace(/^/gm, "    ")}\n}`;
      }
      const home = homes.get(symbol);
      const lostValue = typeOnly && symbol.flags & ts.SymbolFlags.Value;
      if (home === specifier && name === symbol.name && !lostValue) return print(symbol, "export ");
      const clause = `export ${lostValue ? "type " : ""}{ ${name === symbol.name ? name : `${symbol.name} as ${name}`} }`;
      return home === specifier ? `${print(symbol, "")}\n${clause};` : `${clause} from "${home}";`;
    };
    return [
      `// ${specifier}`,
      ...exported.map(entry),
      ...(hidden.length > 0 ? ["// Not exported, but referred to above"] : []),
      ...hidden.map((symbol) => print(symbol, "")),
    ].join("\n\n");
  };
}
