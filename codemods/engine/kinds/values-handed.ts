// The places where the project hands the package a value of some type of strings.

import { ts } from "../../../base/compiler/typescript.js";
import type { Target } from "../library/library.js";
import type { TypedContext } from "../rules/typed-context.js";
import { callOf, isAssignment } from "../syntax/nodes.js";
import type { Use } from "../uses/use.js";
import type { ValuePlaces } from "../uses/value-places.js";

export interface HandedValue {
  readonly use: Use;
  readonly given: ts.Node;
}

export function valuesHandedTo(
  target: Target,
  entry: string,
  places: ValuePlaces,
  context: TypedContext,
): HandedValue[] {
  const { checker, library } = context;
  const argumentsOf = (symbol: ts.Symbol): number[] => {
    const type =
      symbol.flags & ts.SymbolFlags.Value
        ? checker.getTypeOfSymbol(symbol).getNonNullableType()
        : undefined;
    const signatures = type ? [...type.getCallSignatures(), ...type.getConstructSignatures()] : [];
    return signatures.flatMap(({ parameters }) =>
      parameters.flatMap((each, index) => (places.has(each) ? index : [])),
    );
  };
  const takes = (symbol: ts.Symbol): boolean =>
    places.has(symbol) || argumentsOf(symbol).length > 0;
  // A type has no uses that take a value, so those of the members and functions typed by it count.
  const isType = [...target.symbols].every(({ flags }) => !(flags & ts.SymbolFlags.Value));
  const exported = isType
    ? library.modulesOf(entry).flatMap((module) => checker.getExportsOfModule(module))
    : [];
  const takers = exported.flatMap((symbol) => {
    const own = library.resolved(symbol);
    const members = library
      .membersOf(own)
      .filter(takes)
      .map(({ name }) => [symbol.name, name]);
    return [...(takes(own) ? [[symbol.name]] : []), ...members].flatMap(
      (path) => library.tryFind({ entry, path }) ?? [],
    );
  });
  return [...new Set([target, ...takers])].flatMap((taker) => {
    const indexes = new Set([...taker.symbols].flatMap(argumentsOf));
    return context.usesOf(taker).flatMap((use) => {
      const given =
        indexes.size > 0
          ? [...indexes].map((index) => callOf(use.node)?.arguments?.[index])
          : [valueAt(use)];
      return given.flatMap((each) => (each ? { use, given: each } : []));
    });
  });
}

function valueAt({ node, form }: Use): ts.Node | undefined {
  const { parent } = node;
  if (form === "access") {
    return isAssignment(parent) && parent.left === node ? parent.right : undefined;
  }
  if (form !== "key") return undefined;
  if (ts.isShorthandPropertyAssignment(node)) return node.name;
  const value =
    ts.isPropertyAssignment(node) || ts.isJsxAttribute(node) ? node.initializer : undefined;
  return value && ts.isJsxExpression(value) ? value.expression : value;
}
