import { ts } from "../../base/compiler/typescript.js";
import { symbolHasTag } from "./tags.js";
import {
  interfaceOf,
  intersectedOf,
  isCallable,
  isNominal,
  isOptional,
  namedSymbolOf,
} from "./types.js";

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

/** Past this many required methods, a type that the API hands out is not implemented in earnest. */
const MAX_IMPLEMENTED_METHODS = 12;

/** Whether the type has so many methods that consumers pass on only values that they were given. */
export function isHandle(checker: ts.TypeChecker, type: ts.Type): boolean {
  const required = type.getProperties().filter((property) => !isOptional(property));
  if (required.length <= MAX_IMPLEMENTED_METHODS) return false;
  const methods = required.filter((property) => isCallable(checker.getTypeOfSymbol(property)));
  return methods.length > MAX_IMPLEMENTED_METHODS;
}

/** Whether a property is named like one that holds the consumer's own function, such as `onMessage`. */
export function isHandlerName(name: string): boolean {
  const isVerb = /^(?:add|remove|set|get|register|create|use)[A-Z]/.test(name);
  return (
    /^on(?!ce$|e$|ly|$)/.test(name) ||
    (!isVerb && /(?:handler|listener|callback|hook)$/i.test(name))
  );
}
