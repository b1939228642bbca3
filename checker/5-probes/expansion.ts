import { ts } from "../../base/compiler/typescript.js";
import * as kinds from "../3-surface/types.js";
import type { Types } from "../4-changes/equality.js";
import { diffUnion } from "../4-changes/unions.js";
import type { ProbeCode } from "./code/snippets.js";
import type { Site } from "./prover/site.js";

/**
 * Whether `annotation` spells out the old type as no user would. One that a value fails by turning
 * into something else altogether, such as `undefined`, stands for every use of the value.
 */
export function isExpansion(site: Site, types: Types, annotation: ProbeCode): boolean {
  const { equality } = site.prover;
  if (isRevalued(site, types)) return true;
  const { gained } = diffUnion(equality, types);
  const objects = kinds.partsOf(types.old).filter(kinds.hasMembers);
  if (objects.length === 0 || !gained.every(kinds.hasMembers)) return false;
  if (isUnwieldy(site, annotation)) return true;
  if (types.old === site.opened) return objects.length > 1 || !isFamiliar(site, objects[0]);
  return !isNamed(site, types.old) && !objects.every((type) => isFamiliar(site, type));
}

const MAX_CHARACTERS = 200;

/** Whether the annotation takes a copy of a private type, or is longer than any that users write. */
export function isUnwieldy({ prover }: Site, annotation: ProbeCode): boolean {
  return annotation.length > MAX_CHARACTERS || prover.printer.holdsCopy(annotation);
}

/** A constant such as a default port is there so that consumers need not repeat its number. */
function isRevalued({ root, role }: Site, { old, new: next }: Types): boolean {
  const isConstant = role === "type" && (root.old?.symbol.flags ?? 0) & ts.SymbolFlags.Variable;
  return Boolean(isConstant) && old.isNumberLiteral() && next.isNumberLiteral();
}

/** Whether a consumer has the type by name, or made it up itself. */
function isFamiliar(site: Site, type: ts.Type | undefined): boolean {
  if (!type || !kinds.hasMembers(type)) return true;
  const { checkers, context } = site.prover;
  const items = kinds.argumentsOf(checkers.old, type);
  if (kinds.isTuple(type)) return !items.some((item) => item.isLiteral());
  if (kinds.standardName(type)) return items.every((item) => isFamiliar(site, item));
  if (type !== site.opened && isNamed(site, type)) return true;
  if (type.isIntersection()) return type.types.every((part) => isFamiliar(site, part));
  const declaration = kinds.declarationOf(type.getSymbol());
  return !kinds.isMapped(type) && !(declaration && context.versions.old.declares(declaration));
}

/** A name that consumers cannot write would have been copied. */
function isNamed(site: Site, type: ts.Type): boolean {
  return type !== site.opened && (type.aliasSymbol ?? kinds.interfaceOf(type)) !== undefined;
}
