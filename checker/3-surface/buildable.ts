import { ts } from "../../base/compiler/typescript.js";
import { symbolHasTag } from "./tags.js";
import { interfaceOf, intersectedOf, isNominal, isOptional, namedSymbolOf } from "./types.js";

/** Whether a consumer can make a value of the type without the package's help. */
export function isBuildable(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (symbolHasTag(namedSymbolOf(type), "sealed") || isNominal(type)) return false;
  return !intersectedOf(type).some((part) => isClassLike(checker, interfaceOf(part)));
}

/** A class, or an interface with a constructor of the same name that stands in for one. */
function isClassLike(checker: ts.TypeChecker, symbol: ts.Symbol | undefined): boolean {
  if (!symbol) return false;
  if (symbol.flags & ts.SymbolFlags.Class) return true;
  if (!(symbol.flags & ts.SymbolFlags.Variable)) return false;
  return checker.getTypeOfSymbol(symbol).getConstructSignatures().length > 0;
}

/** Past this many required members, a type that the API hands out is not built by hand in earnest. */
const MAX_BUILT_MEMBERS = 12;

/** Whether the type is so large that consumers pass on only values that they were given. */
export function isHandle(type: ts.Type): boolean {
  return requiredCount(type) > MAX_BUILT_MEMBERS;
}

/** Past this many, no one writes a value out, whoever makes it. */
const MAX_WRITTEN_MEMBERS = 100;

export function isVast(type: ts.Type): boolean {
  return requiredCount(type) > MAX_WRITTEN_MEMBERS;
}

function requiredCount(type: ts.Type): number {
  return type.getProperties().filter((each) => !isOptional(each)).length;
}

/** Whether a property is named like one that holds the consumer's own function, such as `onMessage`. */
export function isHandlerName(name: string): boolean {
  const isVerb = /^(?:add|remove|set|get|register|create|use)[A-Z]/.test(name);
  return (
    /^on(?!ce$|e$|ly|$)/.test(name) ||
    (!isVerb && /(?:handler|listener|callback|hook)$/i.test(name))
  );
}
