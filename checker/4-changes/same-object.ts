import { isReadonly } from "../../base/compiler/internals.js";
import { ts } from "../../base/compiler/typescript.js";
import {
  callParametersOf,
  isAbstractSignature,
  restUnionOf,
  returnsThis,
  thisTypeOf,
} from "../3-surface/signatures.js";
import { relevantTags } from "../3-surface/tags.js";
import * as kinds from "../3-surface/types.js";
import { type Pair, mapPair, whole, zip } from "../pair.js";
import type { Equality, Types } from "./equality.js";
import { pairMembers } from "./members.js";
import { declarationsOf, isDeferredMapping, sameMapping } from "./same-computation.js";

/** Compares two object types member by member. */
export function sameObject(equality: Equality, types: Types): boolean {
  const lists = mapPair(types, (type, age) => listKind(equality.versions[age].checker, type));
  if (lists.old !== lists.new) return false;
  if (lists.old !== undefined) return equality.sameList(equality.argumentsOf(types));
  if (!sameMapping(equality, types)) return false;
  if (isDeferredMapping(equality.versions.old.checker, types.old)) return kinds.isMapped(types.new);
  const nominal = mapPair(types, kinds.isNominal);
  const classes = whole(mapPair(types, kinds.interfaceOf));
  if (nominal.old !== nominal.new) return false;
  if (nominal.old && classes && !equality.sameIdentity(classes)) return false;
  const isSame = (member: Pair<ts.Symbol | undefined>): boolean => {
    const both = whole(member);
    return both !== undefined && sameMember(equality, both);
  };
  return (
    !lostImplicitIndex(types) &&
    equality.sameFrom(types, kinds.thisMarkerOf) &&
    pairMembers(equality.versions, types).every(isSame) &&
    sameSignatures(equality, types, ts.SignatureKind.Call) &&
    sameSignatures(equality, types, ts.SignatureKind.Construct) &&
    sameIndexes(equality, types)
  );
}

function listKind(checker: ts.TypeChecker, type: ts.Type): string | undefined {
  return checker.isArrayType(type) ? kinds.standardName(type) : kinds.tupleShape(type);
}

/** An object literal type can be passed as a `Record`, where an interface of its shape cannot. */
export function lostImplicitIndex(types: Types): boolean {
  const hasInterface = (type: ts.Type): boolean =>
    kinds.intersectedOf(type).some(kinds.interfaceOf);
  return !hasInterface(types.old) && hasInterface(types.new);
}

export function sameMember(equality: Equality, members: Pair<ts.Symbol>): boolean {
  const traits = mapPair(members, (member) => {
    const node = kinds.declarationOf(member);
    const inClass = node !== undefined && ts.isClassLike(node.parent);
    const form = member.flags & (ts.SymbolFlags.Method | (inClass ? ts.SymbolFlags.Accessor : 0));
    const tags = (member.declarations ?? []).map((each) => relevantTags(each, equality.exempt));
    const modifiers = [kinds.visibilityOf(node), kinds.isAbstract(node), isReadonly(member)];
    return [form, kinds.isOptional(member), ...modifiers, ...new Set(tags.filter(Boolean))].join();
  });
  const keyType = (checker: ts.TypeChecker, member: ts.Symbol): ts.Type | undefined => {
    const key = kinds.symbolKeyOf(member);
    return key && checker.getTypeAtLocation(key);
  };
  return (
    traits.old === traits.new &&
    equality.sameFrom(members, keyType) &&
    equality.sameFrom(members, (checker, member) => checker.getTypeOfSymbol(member)) &&
    equality.sameFrom(members, kinds.writeTypeOf)
  );
}

export function sameSignatures(equality: Equality, types: Types, kind: ts.SignatureKind): boolean {
  const lists = mapPair(types, (type, age) =>
    equality.versions[age].checker.getSignaturesOfType(type, kind),
  );
  return zip(lists)?.every((pair) => sameSignature(equality, pair)) ?? false;
}

export function sameSignature(equality: Equality, signatures: Pair<ts.Signature>): boolean {
  const { versions, exempt } = equality;
  const parameters = mapPair(signatures, (signature, age) =>
    callParametersOf(versions[age].checker, signature),
  );
  const traits = mapPair(signatures, (signature, age) => {
    const node = signature.declaration;
    const predicate = versions[age].checker.getTypePredicateOfSignature(signature);
    const arity = parameters[age].map((parameter) => `${parameter.optional} ${parameter.rest}`);
    const access = node && ts.isConstructorDeclaration(node) ? kinds.visibilityOf(node) : "public";
    const modifiers = [access, returnsThis(signature), isAbstractSignature(signature)];
    const tags = node ? relevantTags(node, exempt) : "";
    return [...modifiers, tags, predicate?.kind, predicate?.parameterIndex, ...arity].join();
  });
  const guarded = (checker: ts.TypeChecker, signature: ts.Signature): ts.Type | undefined =>
    checker.getTypePredicateOfSignature(signature)?.type;
  return (
    traits.old === traits.new &&
    equality.sameTypeParameters(
      mapPair(signatures, (each) => declarationsOf(each.typeParameters)),
    ) &&
    equality.sameList(mapPair(parameters, (list) => list.map((parameter) => parameter.type))) &&
    equality.sameFrom(signatures, restUnionOf) &&
    equality.sameFrom(signatures, thisTypeOf) &&
    equality.sameFrom(signatures, guarded) &&
    equality.sameFrom(signatures, (_, signature) => signature.getReturnType())
  );
}

export function sameIndexes(equality: Equality, types: Types): boolean {
  const infos = mapPair(types, (type, age) =>
    equality.versions[age].checker.getIndexInfosOfType(type),
  );
  const matches = (old: ts.IndexInfo, next: ts.IndexInfo): boolean =>
    old.isReadonly === next.isReadonly &&
    equality.sameList({ old: [old.keyType, old.type], new: [next.keyType, next.type] });
  return (
    infos.old.length === infos.new.length &&
    infos.old.every((old) => infos.new.some((next) => matches(old, next)))
  );
}
