// Where a file that leaves the kit meets one that stays on it.

import { Node, type SourceFile, SyntaxKind, type Type } from "ts-morph";
import type { Tools } from "../../index.js";
import { KIT } from "../packages.js";
import { declarationOf } from "../syntax.js";

const SHARED_REF =
  "A file on the kit shares this `Ref`. Files that share one must leave the kit together.";

export default function border(tools: Tools): void {
  const staying = tools.otherFiles().filter((file) => file.getFullText().includes(KIT));
  const leaving = tools.sourceFiles().filter((file) => file.getFullText().includes(KIT));
  const isRef = (name: Node): boolean => tools.is(name, "@evenkeel/actors/stm#Ref");
  for (const file of leaving) {
    wrapArguments(file, staying, tools);
    for (const { name } of importsOf(file, staying)) {
      if (isRef(name)) tools.report(name, SHARED_REF);
    }
  }
  for (const { name, declaration } of staying.flatMap((file) => importsOf(file, leaving))) {
    if (isRef(name)) tools.report(declaration, SHARED_REF);
    else if (givesOldRef(name.getType())) {
      tools.report(
        declaration,
        "A file on the kit gets a new ref from here. Use `toOldRef` there.",
      );
    }
  }
}

/** Code on the kit may call the old methods of a ref that it is given. */
function wrapArguments(file: SourceFile, staying: readonly SourceFile[], tools: Tools): void {
  const calls = [
    ...file.getDescendantsOfKind(SyntaxKind.CallExpression),
    ...file.getDescendantsOfKind(SyntaxKind.NewExpression),
  ];
  for (const call of calls) {
    const home = declarationOf(call.getExpression())?.getSourceFile();
    if (!home || !staying.includes(home)) continue;
    for (const value of call.getArguments()) {
      const wanted = Node.isExpression(value) ? value.getContextualType() : undefined;
      if (!wanted || !isOldRef(wanted) || !isOldRef(value.getType())) continue;
      if (value.getType().isNullable()) tools.report(value, "Pass this ref through `toOldRef`.");
      else tools.replace(value, tools.code`${tools.importName("toOldRef", KIT)}(${value})`);
    }
  }
}

function importsOf(
  file: SourceFile,
  from: readonly SourceFile[],
): { name: Node; declaration: Node }[] {
  return file.getDescendantsOfKind(SyntaxKind.ImportSpecifier).flatMap((specifier) => {
    const name = specifier.getAliasNode() ?? specifier.getNameNode();
    const declaration = declarationOf(name);
    return declaration && from.includes(declaration.getSourceFile()) ? { name, declaration } : [];
  });
}

function givesOldRef(type: Type): boolean {
  return [type, ...type.getCallSignatures().map((each) => each.getReturnType())].some(isOldRef);
}

function isOldRef(type: Type): boolean {
  return type.getNonNullableType().getProperty("tryTell") !== undefined;
}
