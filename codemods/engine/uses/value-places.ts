// A union of strings has no identity: the compiler knows `"a" | "b"` as one type wherever it is
// written. So a string is known by its place: the declaration that it is given to or compared with.

import { ts } from "../../../base/compiler/typescript.js";
import type { Target } from "../library/library.js";
import { inner, isCall, keyOf, namedBy, textOfKey } from "../syntax/nodes.js";
import { declarationAt } from "./scope.js";
import { expectedTypes, isAny } from "./types.js";
import type { Codebase } from "./use.js";

export class ValuePlaces {
  readonly #code: Codebase;
  readonly #declarations = new Set<ts.Node>();
  readonly #known = new Map<ts.Node, boolean>();

  constructor({ symbols }: Target, argument: number, code: Codebase) {
    this.#code = code;
    const signatures = [...symbols]
      .filter(({ flags }) => flags & ts.SymbolFlags.Value)
      .map((symbol) => code.checker.getTypeOfSymbol(symbol).getNonNullableType())
      .flatMap((type) => [...type.getCallSignatures(), ...type.getConstructSignatures()]);
    const places =
      signatures.length > 0
        ? signatures.flatMap(({ parameters }) => parameters[argument] ?? [])
        : [...symbols];
    for (const each of places.flatMap(({ declarations = [] }) => declarations)) {
      this.#declarations.add(each);
    }
  }

  /** Whether a string, or a key of a `Record`, is one of the target's values. */
  holds(token: ts.Node): boolean {
    const holder = namedBy(token);
    if (!holder) return ts.isStringLiteralLike(token) && this.#expects(token);
    const variable = ts.isObjectLiteralExpression(holder.parent) ? holder.parent.parent : undefined;
    const type =
      variable && (ts.isVariableDeclaration(variable) || ts.isSatisfiesExpression(variable))
        ? variable.type
        : undefined;
    const [keys] =
      type && ts.isTypeReferenceNode(type) && type.typeName.getText() === "Record"
        ? (type.typeArguments ?? [])
        : [];
    return keys !== undefined && this.#mentions(keys);
  }

  /** Whether a property or a parameter holds the target's values. */
  has({ declarations = [] }: ts.Symbol): boolean {
    return declarations.some((each) => this.#isPlace(each));
  }

  /** The part of an expression that may be an old value, and that no edit reaches. */
  strayIn(expression: ts.Node, values: readonly string[]): ts.Node | undefined {
    const node = inner(expression);
    const branches = branchesOf(node);
    if (branches.length > 0) {
      return branches.map((each) => this.strayIn(each, values)).find(Boolean);
    }
    if (ts.isStringLiteralLike(node) || this.#yields(node)) return undefined;
    const type = this.#code.checker.getTypeAtLocation(node);
    const mayBeOld = (each: ts.Type): boolean =>
      each.isStringLiteral()
        ? values.includes(each.value)
        : isAny(each) || Boolean(each.flags & ts.TypeFlags.StringLike);
    return (type.isUnion() ? type.types : [type]).some(mayBeOld) ? node : undefined;
  }

  #expects(node: ts.Node): boolean {
    const { checker } = this.#code;
    const { parent } = node;
    if (ts.isAssertionExpression(parent) || ts.isSatisfiesExpression(parent)) {
      return this.#mentions(parent.type) || this.#expects(parent);
    }
    const passesOn =
      ts.isParenthesizedExpression(parent) ||
      ts.isJsxExpression(parent) ||
      ts.isArrayLiteralExpression(parent);
    if (passesOn) return this.#expects(parent);
    if (branchesOf(parent).includes(node)) {
      return this.#expects(parent) || (ts.isBinaryExpression(parent) && this.#yields(parent.left));
    }
    if (ts.isBinaryExpression(parent)) {
      const compares = /^(?:[=!]==?|=|\?\?=|\|\|=)$/.test(parent.operatorToken.getText());
      return compares && this.#yields(parent.left === node ? parent.right : parent.left);
    }
    if (ts.isCaseClause(parent)) return this.#yields(parent.parent.parent.expression);
    if (ts.isPropertyAssignment(parent) || ts.isJsxAttribute(parent)) return this.#isPlace(parent);
    if (ts.isLiteralTypeNode(parent)) {
      const whole = (ts.isUnionTypeNode(parent.parent) ? parent.parent : parent).parent;
      const [first] =
        ts.isTypeReferenceNode(whole) && /^(?:Extract|Exclude)$/.test(whole.typeName.getText())
          ? (whole.typeArguments ?? [])
          : [];
      return first !== undefined && this.#mentions(first);
    }
    if (isCall(parent)) {
      const index = parent.arguments?.findIndex((each) => each === node) ?? -1;
      const parameters = checker.getResolvedSignature(parent)?.getDeclaration()?.parameters ?? [];
      const parameter =
        parameters[index] ?? parameters.find(({ dotDotDotToken }) => dotDotDotToken);
      const receiver =
        ts.isPropertyAccessExpression(parent.expression) &&
        /^(?:includes|indexOf|has|push|add)$/.test(parent.expression.name.text)
          ? parent.expression.expression
          : undefined;
      return (
        (parameter !== undefined && this.#isPlace(parameter)) ||
        (receiver !== undefined && this.#yields(receiver))
      );
    }
    if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
      const type = ts.findAncestor(parent, ts.isFunctionLike)?.type;
      return type !== undefined && this.#mentions(type);
    }
    const isDeclaration =
      ts.isVariableDeclaration(parent) ||
      ts.isParameter(parent) ||
      ts.isPropertyDeclaration(parent) ||
      ts.isBindingElement(parent);
    return isDeclaration && this.#isPlace(parent);
  }

  /** Whether an expression reads from a place. */
  #yields(expression: ts.Node): boolean {
    const { checker } = this.#code;
    const node = inner(expression);
    if (isCall(node)) {
      const type = checker.getResolvedSignature(node)?.getDeclaration()?.type;
      return type !== undefined && this.#mentions(type);
    }
    if (ts.isElementAccessExpression(node) && !ts.isStringLiteralLike(node.argumentExpression)) {
      return this.#yields(node.expression);
    }
    const declarations = ts.isIdentifier(node)
      ? [declarationAt(node, checker)]
      : checker.getSymbolAtLocation(
          ts.isElementAccessExpression(node) ? node.argumentExpression : node,
        )?.declarations;
    return (
      declarations?.some((each) => each && this.#isPlace(each)) ??
      branchesOf(node).some((each) => this.#yields(each))
    );
  }

  #isPlace(declaration: ts.Node): boolean {
    if (this.#declarations.has(declaration)) return true;
    const known = this.#known.get(declaration);
    if (known !== undefined) return known;
    this.#known.set(declaration, false);
    const isPlace = this.#derive(declaration);
    this.#known.set(declaration, isPlace);
    return isPlace;
  }

  #derive(declaration: ts.Node): boolean {
    const { checker, library } = this.#code;
    const inAny = (types: readonly ts.Type[], name: string | undefined): boolean =>
      types.some((type) =>
        type.getProperty(name ?? "")?.declarations?.some((each) => this.#isPlace(each)),
      );
    const { parent } = declaration;
    if (ts.isObjectLiteralExpression(parent) || ts.isJsxAttributes(parent)) {
      return inAny(expectedTypes(parent, checker), keyOf(declaration));
    }
    if (ts.isBindingElement(declaration)) {
      return inAny(
        [checker.getTypeAtLocation(parent).getNonNullableType()],
        textOfKey(declaration.propertyName ?? declaration.name),
      );
    }
    if (ts.isImportSpecifier(declaration)) {
      const symbol = checker.getSymbolAtLocation(declaration.name);
      return (
        symbol !== undefined &&
        (library.resolved(symbol).declarations ?? []).some((each) => this.#isPlace(each))
      );
    }
    if (ts.isTypeParameterDeclaration(declaration)) {
      return declaration.constraint !== undefined && this.#mentions(declaration.constraint);
    }
    const isTyped =
      ts.isVariableDeclaration(declaration) ||
      ts.isParameter(declaration) ||
      ts.isPropertyDeclaration(declaration) ||
      ts.isPropertySignature(declaration) ||
      ts.isTypeAliasDeclaration(declaration);
    if (!isTyped) return false;
    const type = declaration.type ?? ts.getJSDocType(declaration);
    if (type) return this.#mentions(type);
    if (ts.isParameter(declaration) && ts.isExpression(parent) && ts.isFunctionLike(parent)) {
      const index = parent.parameters.indexOf(declaration);
      const expected = expectedTypes(parent, checker).flatMap((each) => each.getCallSignatures());
      return expected.some(({ parameters }) =>
        parameters[index]?.declarations?.some((each) => this.#isPlace(each)),
      );
    }
    if (!ts.isVariableDeclaration(declaration)) return false;
    const source = ts.isForOfStatement(parent.parent)
      ? parent.parent.expression
      : declaration.initializer;
    return source !== undefined && this.#yields(source);
  }

  /** Whether a type is that of a place, or a union, a list or a promise of it. */
  #mentions(type: ts.Node): boolean {
    const { checker, library } = this.#code;
    const isPlace = (symbol: ts.Symbol | undefined): boolean =>
      symbol !== undefined &&
      (library.resolved(symbol).declarations ?? []).some((each) => this.#isPlace(each));
    if (ts.isIndexedAccessTypeNode(type) && ts.isLiteralTypeNode(type.indexType)) {
      return isPlace(
        checker
          .getTypeAtLocation(type.objectType)
          .getProperty(textOfKey(type.indexType.literal) ?? ""),
      );
    }
    const name = ts.isTypeReferenceNode(type)
      ? type.typeName
      : ts.isImportTypeNode(type) && type.qualifier;
    if (name && isPlace(checker.getSymbolAtLocation(name))) return true;
    const isOpaque =
      ts.isTypeLiteralNode(type) || ts.isFunctionTypeNode(type) || !ts.isTypeNode(type);
    return !isOpaque && (ts.forEachChild(type, (child) => this.#mentions(child)) ?? false);
  }
}

/** The operands that may become the value of `a ? b : c`, `a ?? b` or `a || b`. */
function branchesOf(node: ts.Node): ts.Node[] {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  const chooses =
    ts.isBinaryExpression(node) && /^(?:\?\?|\|\|)$/.test(node.operatorToken.getText());
  return chooses ? [node.left, node.right] : [];
}
