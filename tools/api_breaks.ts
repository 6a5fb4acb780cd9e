// Compares two descriptions of the API. Each old declaration or member whose text
// has changed becomes an assignment, in which its types have today's meaning, and
// the compiler judges it.

// deno-lint-ignore no-import-prefix
import ts from "npm:typescript@6.0.3";
import { scratch } from "./run.ts";

/** Interfaces that users fill in, so that a new required member is a break too. */
const FILLED_IN =
  /Options$|^(Checksum|Cipher|Clock|DigestProvider|ScanRun|Signer)$/;

/** The compiler cannot compare conditional types that differ, until they have arguments. */
const SAMPLE_ARGUMENTS: Record<string, string | undefined> = {
  UnionValue: `<"kind", number, {
    one: readonly [1, Codec<{ x: string }>];
    many: readonly [readonly [2, 3], Codec<void>];
  }, "other", Codec<{ data: string }>>`,
};

type Shape = ts.ClassDeclaration | ts.InterfaceDeclaration;
type Member = ts.ClassElement | ts.TypeElement;

function exportsOf(api: string): string[] {
  return api.split("# Declarations")[0].split("# Exports of ").flatMap(
    (section) => {
      const [entry, ...names] = section.split("\n").filter(Boolean);
      return names.map((name) => `${entry}: ${name.replace(/ = \S+/, "")}`);
    },
  );
}

function declarationsOf(
  api: string,
): { name: string; nodes: ts.Statement[] }[] {
  return api.split("\n## ").slice(1).map((section) => {
    const [name, ...lines] = section.trim().split("\n");
    const text = lines.join("\n");
    const file = ts.createSourceFile(
      "api.d.ts",
      text,
      ts.ScriptTarget.Latest,
      true,
    );
    return { name, nodes: [...file.statements] };
  });
}

function isShape(node: ts.Node): node is Shape {
  return ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node);
}

function isValue(node: ts.Node): boolean {
  return ts.isFunctionDeclaration(node) || ts.isVariableStatement(node);
}

function listOf(nodes: readonly ts.Node[] = []): string {
  return nodes.map((node) => node.getText()).join(", ");
}

function angled(list: string): string {
  return list && `<${list}>`;
}

/** As a function type, since the compiler is lenient about a method's parameters. */
function arrowOf(
  { typeParameters, parameters, type }: ts.SignatureDeclaration,
): string {
  const result = type?.getText() ?? "unknown";
  // A type has no use for a parameter's destructuring.
  const list = parameters.map((parameter, i) =>
    parameter.getText().replace(parameter.name.getText(), `p${i}`)
  );
  return `${angled(listOf(typeParameters))}(${list}) => ${result}`;
}

function genericsOf(node: Shape | ts.TypeAliasDeclaration): [string, string] {
  return [
    angled(listOf(node.typeParameters).replace(/\b(in|out) /g, "")),
    angled(listOf(node.typeParameters?.map(({ name }) => name))),
  ];
}

function memberCheck(shape: Shape, member: Member): string {
  const name = shape.name!.text;
  const flags = ts.getCombinedModifierFlags(member);
  if (flags & ts.ModifierFlags.NonPublicAccessibilityModifier) return "";
  const [parameters, args] = genericsOf(shape);
  if (ts.isConstructorDeclaration(member)) {
    return `const check: new ${parameters}${arrowOf(member)} = ${name};`;
  }
  const body = ts.isMethodDeclaration(member) || ts.isMethodSignature(member)
    ? `${member.name.getText()}${member.questionToken ? "?" : ""}: ${
      arrowOf(member)
    }`
    : member.getText().replace(/^(static|abstract) /, "");
  if (flags & ts.ModifierFlags.Static) {
    return `const check: { ${body} } = ${name};`;
  }
  const self = name + args;
  // Picking the member shows that an optional one is still there.
  const key = member.name && ts.isIdentifier(member.name)
    ? `"${member.name.text}"`
    : `keyof ${self}`;
  return `interface Old${parameters} { ${body.replace(/\bthis\b(?!:)/g, self)} }
    function check${parameters}(now: Pick<${self}, ${key}>): Old${args} { return now; }`;
}

/** That what users could make or pass as the old type is still accepted. */
function acceptanceCheck(node: Shape | ts.TypeAliasDeclaration): string {
  const name = node.name!.text;
  const sample = SAMPLE_ARGUMENTS[name];
  const [parameters, args] = sample ? ["", sample] : genericsOf(node);
  return `${node.getText().replace(name, "Old")}
    function check${parameters}(old: Old${args}): ${name}${args} { return old; }`;
}

/** Code that compiles if `old` still holds. `now` is today's text for its name. */
function checksOf(old: ts.Statement, name: string, now: string): string[] {
  if (now.includes(old.getText())) return [];
  if (ts.isTypeAliasDeclaration(old)) return [acceptanceCheck(old)];
  if (isShape(old)) {
    const changed = [...old.members].filter((member) =>
      !now.includes(`    ${member.getText()}`)
    );
    const checks = changed.map((member) => memberCheck(old, member));
    return FILLED_IN.test(name) ? [...checks, acceptanceCheck(old)] : checks;
  }
  const type = ts.isFunctionDeclaration(old)
    ? arrowOf(old)
    : (old as ts.VariableStatement).declarationList.declarations[0].type
      ?.getText();
  return [
    `declare namespace now { ${now} }\nconst check: ${type} = now.${name};`,
  ];
}

function errorsIn(source: string): string[] {
  using folder = scratch({ "check.ts": source });
  const program = ts.createProgram([`${folder.path}/check.ts`], {
    strict: true,
    lib: ["lib.esnext.d.ts", "lib.dom.d.ts"],
    types: [],
  });
  const file = program.getSourceFile(`${folder.path}/check.ts`)!;
  return [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
  ]
    .flatMap(({ start, messageText }) => {
      // Outside the checks are only today's declarations, without their imports.
      const label = source.slice(0, start).match(/(?<=^\/\/ check ).*/gm)?.at(
        -1,
      );
      return label
        ? `${label}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`
        : [];
    });
}

/** What the API `before` offers and `after` does not, each with its reason. */
export function breaksOf(before: string, after: string): string[] {
  const exported = new Set(exportsOf(after));
  const gone = exportsOf(before).filter((line) =>
    !exported.has(line) && !exported.has(line.replace(" (type only)", ""))
  );

  const [olds, today] = [before, after].map(declarationsOf);
  const isKept = (name: string) => today.some((now) => now.name === name);
  const isExported = (name: string) =>
    new RegExp(`^${name}\\b`, "m").test(before.split("# Declarations")[0]);
  // A type that was never exported may go, but old signatures still name it.
  const scope = [...today, ...olds.filter(({ name }) => !isKept(name))]
    .flatMap(({ nodes }) => nodes.map((node) => `declare ${node.getText()}`));
  const checks = olds.filter(({ name }) => isKept(name) && isExported(name))
    .flatMap(({ name, nodes }) =>
      nodes.flatMap((old) => {
        const now = today.filter((now) => now.name === name).flatMap((
          { nodes },
        ) => nodes)
          .filter((node) => isValue(node) === isValue(old))
          .map((node) => node.getText()).join("\n");
        return checksOf(old, name, now).map((code) => ({ name, code }));
      })
    ).map(({ name, code }, i) =>
      `// check ${name}\nnamespace check${i} {\n${code}\n}`
    );

  const errors = errorsIn(["export {};", ...scope, ...checks].join("\n"));
  return [...gone.map((line) => `${line} has gone`), ...errors];
}
