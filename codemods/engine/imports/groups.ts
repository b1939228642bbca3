// The statements that bring names into a file, in the few shapes that the planner works with.

import { ts } from "../../../base/compiler/typescript.js";
import { siblingsOf } from "../edits/parentheses.js";
import type { ImportBinding } from "../syntax/bindings.js";
import { loadedBy } from "../syntax/specifiers.js";
import { valueOf } from "../uses/modules.js";

export type GroupNode =
  | ts.ImportDeclaration
  | ts.JSDocImportTag
  | ts.ExportDeclaration
  | ts.ObjectBindingPattern;

/** An import, a re-export or a destructuring, with the bindings in it. */
export interface ImportGroup {
  readonly node: GroupNode;
  readonly specifier: ts.StringLiteralLike | undefined;
  /** The statement, if the group is all that it consists of. */
  readonly statement: ts.Node | undefined;
  readonly isTypeOnly: boolean;
  /** The braces. */
  readonly list: ts.NamedImports | ts.NamedExports | ts.ObjectBindingPattern | undefined;
  readonly bindings: readonly ImportBinding[];
}

export function groupNodeOf(binding: ImportBinding): GroupNode | undefined {
  if (ts.isImportClause(binding)) return binding.parent;
  if (ts.isImportSpecifier(binding)) return binding.parent.parent.parent;
  if (ts.isExportSpecifier(binding)) return binding.parent.parent;
  return ts.isObjectBindingPattern(binding.parent) ? binding.parent : undefined;
}

export function topLevelGroups(file: ts.SourceFile): GroupNode[] {
  return file.statements.flatMap((statement): GroupNode[] => {
    if (ts.isImportDeclaration(statement)) return [statement];
    return declarationsOf(statement).flatMap(({ name, initializer }) =>
      ts.isObjectBindingPattern(name) && initializer && loadedBy(initializer) ? [name] : [],
    );
  });
}

function declarationsOf(statement: ts.Node): readonly ts.VariableDeclaration[] {
  return ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
}

export function describeGroup(node: GroupNode): ImportGroup {
  if (ts.isObjectBindingPattern(node)) {
    const value = valueOf(node.parent);
    const statement = node.parent.parent.parent;
    const isWhole = declarationsOf(statement).length === 1 && ts.isVariableDeclaration(node.parent);
    return {
      node,
      specifier: value && loadedBy(value),
      statement: isWhole ? statement : undefined,
      isTypeOnly: false,
      list: node,
      bindings: node.elements,
    };
  }
  const { moduleSpecifier } = node;
  const specifier =
    moduleSpecifier && ts.isStringLiteralLike(moduleSpecifier) ? moduleSpecifier : undefined;
  if (ts.isExportDeclaration(node)) {
    const list =
      node.exportClause && ts.isNamedExports(node.exportClause) ? node.exportClause : undefined;
    return {
      node,
      specifier,
      statement: node,
      isTypeOnly: node.isTypeOnly,
      list,
      bindings: list?.elements ?? [],
    };
  }
  const clause = node.importClause;
  const list =
    clause?.namedBindings && ts.isNamedImports(clause.namedBindings)
      ? clause.namedBindings
      : undefined;
  return {
    node,
    specifier,
    statement: node,
    isTypeOnly: clause?.phaseModifier === ts.SyntaxKind.TypeKeyword || ts.isJSDocImportTag(node),
    list,
    bindings: [...(clause?.name ? [clause] : []), ...(list?.elements ?? [])],
  };
}

export function hasNamespace({ node }: ImportGroup): boolean {
  const whole = ts.isImportDeclaration(node) ? node.importClause?.namedBindings : undefined;
  return whole !== undefined && ts.isNamespaceImport(whole);
}

/** Whether a binding can be taken from another module without its neighbours. */
export function canMove(binding: ImportBinding): boolean {
  const node = groupNodeOf(binding);
  if (!node) return false;
  const { statement, specifier, bindings } = describeGroup(node);
  if (!ts.isObjectBindingPattern(node)) return true;
  const hasRest = node.elements.some((each) => each.dotDotDotToken);
  // A second statement needs a list to stand in, which the body of a bare `if` is not.
  const canSplit = statement !== undefined && siblingsOf(statement) !== undefined;
  return !hasRest && (canSplit || (specifier !== undefined && bindings.length === 1));
}

/** A name for a whole module: `import * as name`, `import name = require()` or a `const`. */
export interface Namespace {
  readonly name: ts.Identifier;
  readonly specifier: ts.StringLiteralLike;
  readonly isTypeOnly: boolean;
  /** The statement, if the name is all that it declares. */
  readonly statement: ts.Node | undefined;
}

export function topLevelNamespaces(file: ts.SourceFile): Namespace[] {
  return file.statements.flatMap((statement): Namespace[] => {
    if (ts.isImportDeclaration(statement)) {
      const { specifier, isTypeOnly, bindings } = describeGroup(statement);
      const whole = statement.importClause?.namedBindings;
      if (!specifier || !whole || !ts.isNamespaceImport(whole)) return [];
      return [
        {
          name: whole.name,
          specifier,
          isTypeOnly,
          statement: bindings.length > 0 ? undefined : statement,
        },
      ];
    }
    if (ts.isImportEqualsDeclaration(statement)) {
      const { moduleReference: source, name, isTypeOnly } = statement;
      const specifier = ts.isExternalModuleReference(source) ? source.expression : undefined;
      return specifier && ts.isStringLiteralLike(specifier)
        ? [{ name, specifier, isTypeOnly, statement }]
        : [];
    }
    const all = declarationsOf(statement);
    return all.flatMap(({ name, initializer }) => {
      const specifier = initializer && loadedBy(initializer);
      if (!specifier || !ts.isIdentifier(name)) return [];
      return [
        { name, specifier, isTypeOnly: false, statement: all.length === 1 ? statement : undefined },
      ];
    });
  });
}

/** Whether a name is declared by an `export const`, and so is one of the project's public names. */
export function isExported(node: ts.Node): boolean {
  const variable = ts.findAncestor(node, (each) =>
    ts.isFunctionLike(each) || ts.isJSDoc(each)
      ? "quit"
      : ts.isVariableDeclaration(each) || ts.isImportEqualsDeclaration(each),
  );
  const isNamed =
    variable && (ts.isVariableDeclaration(variable) || ts.isImportEqualsDeclaration(variable));
  return isNamed ? Boolean(ts.getCombinedModifierFlags(variable) & ts.ModifierFlags.Export) : false;
}
