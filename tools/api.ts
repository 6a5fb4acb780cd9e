// Describes the public API, from the declarations that users get. Run as a
// program, it updates the snapshot.

// Not in deno.json, where every `deno task` would download it.
// deno-lint-ignore no-import-prefix
import ts from "npm:typescript@6.0.3";
import config from "../deno.json" with { type: "json" };
import { unpacked } from "./pack.ts";
import { inCheckout, scratch } from "./run.ts";

export const snapshotPath: string = inCheckout("tests/package/api.txt");

const printer = ts.createPrinter({
  removeComments: true,
  newLine: ts.NewLineKind.LineFeed,
});

function isPrivate(member: ts.ClassElement): boolean {
  // A private constructor stays, since it says that users cannot call `new`.
  return member.name !== undefined && (ts.isPrivateIdentifier(member.name) ||
    (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private) !== 0);
}

function print(declaration: ts.Node): string {
  const node = ts.isClassDeclaration(declaration)
    ? ts.factory.updateClassDeclaration(
      declaration,
      declaration.modifiers,
      declaration.name,
      declaration.typeParameters,
      declaration.heritageClauses,
      declaration.members.filter((member) => !isPrivate(member)),
    )
    : declaration;
  const text = printer
    .printNode(ts.EmitHint.Unspecified, node, declaration.getSourceFile())
    .replace(/^(export )?(declare )?/, "");
  if (!ts.isVariableDeclaration(node)) return text;
  return `${node.parent.flags & ts.NodeFlags.Const ? "const" : "let"} ${text};`;
}

function describe(folder: string): string {
  const entries = Object.entries(config.exports).map(([subpath, file]) => ({
    name: config.name + subpath.slice(1),
    path: folder + file.slice(1).replace(/\.ts$/, ".d.ts"),
  }));
  const program = ts.createProgram(entries.map(({ path }) => path), {
    module: ts.ModuleKind.NodeNext,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const entryNames = new Map(entries.map(({ name, path }) => [
    checker.getSymbolAtLocation(program.getSourceFile(path)!)!,
    name,
  ]));
  const resolve = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias
      ? checker.getAliasedSymbol(symbol)
      : symbol;

  // Types that no entry point exports shape the API too, if a signature has them.
  const reached = new Set<ts.Symbol>();
  function reach(node: ts.Node): void {
    const found = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const symbol = found && resolve(found);
    const parent = symbol && symbol.declarations?.[0]?.parent;
    if (
      parent &&
      (ts.isSourceFile(parent) || ts.isVariableDeclarationList(parent))
    ) {
      reached.add(symbol);
    }
    node.forEachChild(reach);
  }

  const sections = [...entryNames].map(([module, entry]) => {
    const lines = checker.getExportsOfModule(module).map((exported) => {
      const symbol = resolve(exported);
      const isTypeOnly = symbol.flags & ts.SymbolFlags.Value &&
        exported.declarations?.some(ts.isTypeOnlyExportDeclaration);
      if (!symbol.declarations) {
        throw new Error(`Cannot find the declaration of ${exported.name}`);
      }
      if (!entryNames.has(symbol)) reached.add(symbol);
      const target = entryNames.get(symbol) ?? symbol.name;
      return exported.name + (target === exported.name ? "" : ` = ${target}`) +
        (isTypeOnly ? " (type only)" : "");
    });
    return `# Exports of ${entry}\n\n${lines.sort().join("\n")}`;
  });

  const declarations: string[] = [];
  // The loop also visits what `reach` adds on the way.
  for (const { name, declarations: nodes = [] } of reached) {
    nodes.forEach(reach);
    declarations.push(`## ${name}\n${nodes.map(print).join("\n")}`);
  }
  return [...sections, "# Declarations", ...declarations.sort()].join("\n\n") +
    "\n";
}

/** The names that each entry point exports, and every declaration behind them. */
export async function publicApi(): Promise<string> {
  using folder = scratch();
  await unpacked(folder.path);
  return describe(folder.path);
}

if (import.meta.main) await Deno.writeTextFile(snapshotPath, await publicApi());
