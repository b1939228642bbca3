// Finds the module that a name is looked up in.

import { ts } from "../../../base/compiler/typescript.js";
import { isModule } from "../library/library.js";
import {
  accessAt,
  calleeName,
  importTypeOf,
  inner,
  namedBy,
  outer,
  spiedAt,
} from "../syntax/nodes.js";
import type { Token } from "../syntax/occurrences.js";
import { loadedBy, mockedBy, modeOf, specifierOf } from "../syntax/specifiers.js";
import { declarationAt, symbolAt } from "./scope.js";
import type { Codebase, Use } from "./use.js";

export interface Lookup extends Pick<Use, "form" | "node" | "module" | "uncertainty"> {
  /** As the module declares it, which may be an alias. */
  readonly symbol: ts.Symbol | undefined;
}

/** What a token would name if it were the name of an export. */
export function lookUp(token: Token, code: Codebase): Lookup | undefined {
  const found = (form: Use["form"], node: ts.Node, source: ts.Node | undefined): Lookup => {
    const name = ts.isImportClause(node) ? "default" : token.text;
    const module = source && moduleOf(source, code);
    if (module) return { form, node, module, symbol: code.library.exportOf(module, name) };
    const type = source && !ts.isStringLiteralLike(source) ? code.typeOfModule(source) : undefined;
    return { form, node, module: type?.getSymbol(), symbol: memberOf(type, name, code) };
  };
  const access = accessAt(token);
  if (access) return found("access", access.whole, access.receiver);
  const imported = importTypeOf(token);
  if (imported) return found("access", token, specifierOf(imported));
  const spied = spiedAt(token);
  if (spied) return found("string", token, spied);

  const holder = namedBy(token);
  if (!holder) {
    return ts.isStringLiteralLike(token) ? asKey(token, code) : inAugmentation(token, code);
  }
  if (isAugmentation(holder.parent.parent)) {
    return found("declaration", holder, holder.parent.parent.name);
  }
  if (ts.isImportClause(holder)) return found("binding", holder, holder.parent.moduleSpecifier);
  if (ts.isImportSpecifier(holder)) {
    return found("binding", holder, holder.parent.parent.parent.moduleSpecifier);
  }
  if (ts.isExportSpecifier(holder)) {
    return found("binding", holder, holder.parent.parent.moduleSpecifier);
  }
  if (ts.isBindingElement(holder) && ts.isObjectBindingPattern(holder.parent)) {
    return holder.dotDotDotToken ? undefined : found("binding", holder, holder.parent);
  }
  if (!ts.isObjectLiteralExpression(holder.parent)) return undefined;
  const source = sourceOfLiteral(holder.parent);
  if (source) return found("key", holder, source);
  const expected = code.typesExpectedOf(holder.parent);
  const symbol = expected.map((type) => memberOf(type, token.text, code)).find(Boolean);
  return { form: "key", node: holder, symbol };
}

/** A member of `Pick<typeof lib, "name">` is a copy of the export. */
function memberOf(type: ts.Type | undefined, name: string, code: Codebase): ts.Symbol | undefined {
  const member = type?.getProperty(name);
  const roots = member ? code.checker.getRootSymbols(member) : [];
  return roots.length === 1 ? roots[0] : member;
}

/** A string in `keyof typeof lib`, `Pick<typeof lib, "name">` or `"name" in lib`. */
function asKey(token: ts.StringLiteralLike, code: Codebase): Lookup | undefined {
  const type = code.typeKeyedBy(token);
  const symbol = memberOf(type, token.text, code);
  return symbol && { form: "string", node: token, module: type?.getSymbol(), symbol };
}

export function isAugmentation(node: ts.Node | undefined): node is ts.ModuleDeclaration {
  return node !== undefined && ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name);
}

/** Within `declare module "lib"`, the package's exports are in scope without an import. */
function inAugmentation(token: ts.Identifier, code: Codebase): Lookup | undefined {
  const block = ts.findAncestor(token, isAugmentation);
  const symbol = block && symbolAt(token, code.checker);
  if (!block || !symbol || symbol.flags & ts.SymbolFlags.Alias) return undefined;
  return { form: "reference", node: token, module: moduleOf(block.name, code), symbol };
}

/** The module that a literal stands in for as a mock, or is destructured from by an assignment. */
function sourceOfLiteral(literal: ts.ObjectLiteralExpression): ts.Node | undefined {
  const { parent } = outer(literal);
  if (ts.isBinaryExpression(parent) && parent.left === literal) return parent.right;
  const factory = ts.isReturnStatement(parent)
    ? ts.findAncestor(parent, ts.isFunctionLike)
    : parent;
  return factory && ts.isFunctionLike(factory) ? mockedBy(factory) : undefined;
}

/** Variables that lead to one another in a circle must not be followed for ever. */
const MAX_STEPS = 16;

/** The module or namespace that a specifier, an expression or a destructured value stands for. */
export function moduleOf(node: ts.Node, code: Codebase, steps: number = 0): ts.Symbol | undefined {
  if (steps > MAX_STEPS) return undefined;
  const { checker, library } = code;
  const follow = (next: ts.Node | undefined): ts.Symbol | undefined =>
    next && moduleOf(next, code, steps + 1);
  const asModule = (symbol: ts.Symbol | undefined): ts.Symbol | undefined => {
    const target = symbol && library.resolved(symbol);
    return target && isModule(target) ? target : undefined;
  };
  const bare = inner(node);
  const specifier = ts.isStringLiteralLike(node) ? node : loadedBy(bare);
  if (specifier) {
    return library.moduleAt(specifier.text, node.getSourceFile().fileName, modeOf(specifier));
  }
  if (ts.isAwaitExpression(bare)) return follow(bare.expression);
  if (ts.isObjectBindingPattern(bare)) return follow(valueOf(bare.parent));
  if (ts.isTypeQueryNode(bare)) return follow(bare.exprName);
  if (ts.isImportTypeNode(bare)) return follow(bare.qualifier ?? specifierOf(bare));
  if (ts.isCallExpression(bare)) {
    // A mock's factory is handed a function that loads the original.
    const parameter = declarationAt(bare.expression, checker);
    return parameter && ts.isParameter(parameter) ? follow(mockedBy(parameter.parent)) : undefined;
  }
  if (ts.isPropertyAccessExpression(bare) || ts.isQualifiedName(bare)) {
    const [left, right] = ts.isQualifiedName(bare)
      ? [bare.left, bare.right]
      : [bare.expression, bare.name];
    const parent = follow(left);
    return parent && asModule(library.exportOf(parent, right.text));
  }
  if (!ts.isIdentifier(bare)) return undefined;
  const imported = importTypeOf(bare);
  if (imported) {
    const parent = follow(specifierOf(imported));
    return parent && asModule(library.exportOf(parent, bare.text));
  }
  const symbol = symbolAt(bare, checker);
  const [declaration] = symbol?.declarations ?? [];
  if (declaration && ts.isNamespaceImport(declaration)) {
    return follow(declaration.parent.parent.moduleSpecifier);
  }
  return asModule(symbol) ?? (declaration && follow(valueOf(declaration)));
}

/** What a variable starts as, or the `import()` whose `then` a parameter belongs to. */
export function valueOf(declaration: ts.Node): ts.Node | undefined {
  if (ts.isVariableDeclaration(declaration)) {
    const { initializer } = declaration;
    return initializer && !ts.isStringLiteralLike(initializer) ? initializer : undefined;
  }
  if (!ts.isParameter(declaration)) return undefined;
  const call = declaration.parent.parent;
  if (!ts.isCallExpression(call) || calleeName(call) !== "then") return undefined;
  const isFirst = call.arguments[0] === declaration.parent;
  return isFirst && ts.isPropertyAccessExpression(call.expression)
    ? call.expression.expression
    : undefined;
}
