import { ts } from "../../../base/compiler/typescript.js";
import { packageOf } from "../../../base/packages/names.js";
import type { MemberTarget } from "../library/library.js";
import { accessAt, inner, isCall, isWritten, keyOf, namedBy, quoted } from "../syntax/nodes.js";
import { type Token, occurrences } from "../syntax/occurrences.js";
import { loadedBy } from "../syntax/specifiers.js";
import { findArrival } from "./flow.js";
import { indexedWith, keyedBy } from "./keys.js";
import { valueOf } from "./modules.js";
import { Ownership, type OwnershipVerdict } from "./ownership.js";
import { declarationAt } from "./scope.js";
import { findImpostor } from "./shapes.js";
import { casesOf, expectedTypes, isAny, isMapped, isOpaque } from "./types.js";
import type { Codebase, Use } from "./use.js";

interface Search {
  readonly target: MemberTarget;
  readonly code: Codebase;
  readonly ownership: Ownership;
}

/** Every use of a member, and every place that may be one. */
export function usesOfMember(target: MemberTarget, code: Codebase): Use[] {
  const search = { target, code, ownership: new Ownership(target, code) };
  const tokens = code.files.flatMap((file) => occurrences(file, target.name));
  return tokens.flatMap((token) => useAt(token, search) ?? []);
}

function useAt(token: Token, search: Search): Use | undefined {
  const { code, ownership } = search;
  const access = accessAt(token);
  if (access) return read({ form: "access", token, node: access.whole }, access.receiver, search);
  const node = namedBy(token);
  if (!node) return ts.isStringLiteralLike(token) ? useAsKey(token, search) : undefined;
  const { parent } = node;
  if (ts.isBindingElement(node)) {
    const isKey = ts.isObjectBindingPattern(parent) && !node.dotDotDotToken;
    return isKey ? read({ form: "binding", token, node }, parent, search) : undefined;
  }
  if (ts.isObjectLiteralExpression(parent) && isWritten(parent)) {
    const type = code.checker.getTypeOfAssignmentPattern(parent);
    return judged({ form: "binding", token, node }, ownership.inType(type), "the object", search);
  }
  if (ts.isObjectLiteralExpression(parent) || ts.isJsxAttributes(parent)) {
    const use: Use = { form: "key", token, node };
    return (
      judged(use, ownership.inLiteral(parent), "the object", search) ??
      keyedAlike(use, () => expectedTypes(parent, code.checker), search) ??
      stray(use, search)
    );
  }
  const isMember =
    ts.isClassElement(node) ||
    ts.isTypeElement(node) ||
    ts.isParameterPropertyDeclaration(node, parent);
  if (!isMember) return undefined;
  const use: Use = { form: "declaration", token, node };
  if (ownership.owns(node)) return use;
  if (ts.isTypeLiteralNode(parent) || ownership.inHeritage(node) === "no") {
    return stray(use, search) ?? lookAlike(use, search);
  }
  return { ...use, uncertainty: `\`${token.text}\` also implements a member of another type` };
}

function useAsKey(token: ts.StringLiteralLike, search: Search): Use | undefined {
  const { code, ownership } = search;
  const use: Use = { form: "string", token, node: token };
  const holder = keyedBy(token, code.checker);
  if (holder) return judged(use, ownership.inType(holder), "the object", search);
  const receiver = indexedWith(token, code).find(
    (each) => ownership.inType(code.checker.getTypeAtLocation(each)) !== "no",
  );
  return (
    receiver && {
      ...use,
      uncertainty: `${quoted(token)} may be used as a key of ${quoted(receiver)}`,
    }
  );
}

function read(use: Use, receiver: ts.Node, search: Search): Use | undefined {
  const { code, ownership } = search;
  const { checker } = code;
  const { node, token } = use;
  if (ts.isQualifiedName(node) || ts.isJSDocMemberName(node)) {
    const declarations = checker.getSymbolAtLocation(token)?.declarations ?? [];
    return declarations.some((each) => ownership.owns(each)) ? use : undefined;
  }
  const type = checker.getTypeAtLocation(receiver);
  const subject = ts.isObjectBindingPattern(receiver) ? "the object" : quoted(receiver);
  if (!isAny(type)) {
    return (
      judged(use, ownership.inType(type), subject, search) ??
      keyedAlike(use, () => casesOf(type, checker), search) ??
      addedKey(use, receiver, search)
    );
  }
  // In `(queue as any).push`, the cast hides nothing.
  const cast = checker.getTypeAtLocation(inner(receiver));
  if (!isOpaque(cast)) return judged(use, ownership.inType(cast), subject, search);
  if (isForeign(receiver, code) || isEnumMember(search.target)) return undefined;
  return { ...use, uncertainty: `${subject} has type any, and may be ${ownerOf(search)}` };
}

function judged(
  use: Use,
  verdict: OwnershipVerdict,
  subject: string,
  search: Search,
): Use | undefined {
  if (verdict === "no") return undefined;
  return verdict === "yes"
    ? use
    : { ...use, uncertainty: `${subject} is not always ${ownerOf(search)}` };
}

/** A member that no type ties to the target, of an object that is used as its owner all the same. */
function stray(use: Use, search: Search, start: ts.Node = use.node.parent): Use | undefined {
  const arrival = findArrival(start, search.ownership, search.code);
  if (!arrival) return undefined;
  const subject = `${quoted(arrival)} is used as ${ownerOf(search)}`;
  return { ...use, uncertainty: `${subject}, but is not declared as one` };
}

/** Of `Record<keyof typeof Level, T>` the compiler keeps only the keys, which may be chance. */
function keyedAlike(use: Use, typesOf: () => ts.Type[], { target, code }: Search): Use | undefined {
  const { checker, library } = code;
  const { Enum, Variable } = ts.SymbolFlags;
  const owner = [...target.owners].find(({ flags }) => flags & (Enum | Variable));
  if (!owner) return undefined;
  const keysOf = (members: readonly ts.Symbol[]): string =>
    [...new Set(members.map(({ name }) => name))].toSorted().join();
  const hasItsKeys = (type: ts.Type): boolean =>
    isMapped(type) &&
    !type.getProperty(target.name)?.declarations?.length &&
    keysOf(checker.getPropertiesOfType(type)) === keysOf(library.membersOf(owner));
  if (!typesOf().some(hasItsKeys)) return undefined;
  return {
    ...use,
    uncertainty: `The object has the keys of ${target.ownerName}, and may follow them`,
  };
}

/** `options.timeout = 5`, where the type of the variable does not declare that key. */
function addedKey(use: Use, receiver: ts.Node, search: Search): Use | undefined {
  const { checker } = search.code;
  const variable = isWritten(use.node) ? declarationAt(receiver, checker) : undefined;
  if (!variable || !ts.isVariableDeclaration(variable)) return undefined;
  const declaration = checker.getSymbolAtLocation(use.token)?.valueDeclaration;
  const isDeclared =
    declaration && keyOf(declaration) !== undefined && !ts.isExpression(declaration);
  return isDeclared ? undefined : stray(use, search, variable);
}

/** A member of one of the project's own types, which the owner satisfies by its shape alone. */
function lookAlike(use: Use, search: Search): Use | undefined {
  const given = findImpostor(use.node.parent, search.ownership, search.code);
  return (
    given && {
      ...use,
      uncertainty: `${quoted(given)} is ${ownerOf(search)}, and must fit this type`,
    }
  );
}

function ownerOf({ target, code }: Search): string {
  if (target.ownerName === "") return `from ${code.library.old.name}`;
  return `${/^[AEIOU]/i.test(target.ownerName) ? "an" : "a"} ${target.ownerName}`;
}

function isEnumMember({ symbols }: MemberTarget): boolean {
  return [...symbols].some(({ flags }) => flags & ts.SymbolFlags.EnumMember);
}

/** Whether an untyped value comes from another package, or from a global that has no types. */
function isForeign(node: ts.Node, code: Codebase, seen: Set<ts.Node> = new Set()): boolean {
  if (seen.has(node)) return false;
  const follow = (next: ts.Node | undefined): boolean =>
    next !== undefined && isForeign(next, code, seen.add(node));
  const isOtherPackage = (specifier: ts.Node): boolean =>
    ts.isStringLiteralLike(specifier) &&
    (specifier.text.startsWith("node:") ||
      ![undefined, code.library.old.name].includes(packageOf(specifier.text))) &&
    code.checker.getSymbolAtLocation(specifier) === undefined;
  const bare = inner(node);
  const loaded = loadedBy(bare);
  if (loaded) return isOtherPackage(loaded);
  if (ts.isObjectBindingPattern(bare)) return follow(valueOf(bare.parent));
  if (ts.isPropertyAccessExpression(bare) || ts.isAwaitExpression(bare) || isCall(bare)) {
    return follow(bare.expression);
  }
  if (!ts.isIdentifier(bare)) return false;
  const declaration = declarationAt(bare, code.checker);
  if (!declaration) return true;
  const imported = ts.findAncestor(declaration, ts.isImportDeclaration);
  if (imported) return isOtherPackage(imported.moduleSpecifier);
  if (ts.isBindingElement(declaration)) return follow(declaration.parent);
  return (
    ts.isVariableDeclaration(declaration) && !declaration.type && follow(declaration.initializer)
  );
}
