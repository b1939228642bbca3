import { ts } from "../../base/compiler/typescript.js";
import { returnsThis } from "../3-surface/signatures.js";
import { isExemptSymbol, symbolHasTag } from "../3-surface/tags.js";
import * as kinds from "../3-surface/types.js";
import type { Types } from "../4-changes/equality.js";
import { pairMembers } from "../4-changes/members.js";
import { mapPair, whole } from "../pair.js";
import { focus, isIdentifier } from "./code/snippets.js";
import { basesOf, isPublic } from "./members.js";
import { leastArguments } from "./mention.js";
import { type Site, type ValueSource, blame, intoMember } from "./prover/site.js";

/**
 * Probes how a named type stands to its base types and to those that consumers derive from it.
 * Returns the site for its members, which are not to blame for going if their base type went.
 */
export function probeHeritage(site: Site, types: Types, source: ValueSource): Site {
  if (!kinds.hasMembers(types.old)) return site;
  probeChaining(site, types);
  probeExtending(site, types);
  return losesBase(site, types, source) ? { ...site, pinned: true } : site;
}

/** An interface cannot extend a union. */
function probeExtending(site: Site, types: Types): void {
  const { printer, snippets } = site.prover;
  const symbol = types.old === site.opened ? kinds.interfaceOf(types.old) : undefined;
  if (!symbol || symbolHasTag(symbol, "sealed") || !types.new.isUnion()) return;
  const name = snippets.local("Extended");
  const probe = `export interface ${name} extends ${focus(printer.type(types.old))} {\nextra: string;\n}`;
  const says = "is now a union, which an interface cannot extend";
  site.prover.attempt(site, { rule: "type-narrowed", says, optional: true }, [probe]);
}

function losesBase(site: Site, types: Types, source: ValueSource): boolean {
  const { prover } = site;
  const { checkers, equality, printer, snippets, context } = prover;
  const symbol = kinds.interfaceOf(types.old);
  if (!symbol || !kinds.hasMembers(types.new)) return false;
  const bases = mapPair(types, (type, age) => [
    ...basesOf(checkers[age], type),
    ...implemented(checkers[age], type),
  ]);
  const isKept = (old: ts.Type): boolean =>
    bases.new.some((next) => {
      const symbols = whole(mapPair({ old, new: next }, kinds.namedSymbolOf));
      return symbols !== undefined && equality.isOneName(symbols);
    });
  const lost = bases.old.filter(
    (base) => isPublic(site, kinds.namedSymbolOf(base)) && !isKept(base),
  );
  if (lost.length === 0 || context.directions.of(symbol)?.out === false) return false;
  const target = kinds.isReference(types.old) ? types.old.target : undefined;
  const given = kinds.argumentsOf(checkers.old, types.old);
  const substitution = new Map(
    given.map((each, index) => [target?.typeParameters?.[index]?.symbol, printer.type(each)]),
  );
  return lost.some((base) => {
    const probe = `const ${focus(snippets.local("base"))}: ${printer.type(base, substitution)} = ${source.expression};`;
    const says = `is no longer a subtype of \`${kinds.namedSymbolOf(base)?.name}\``;
    return (
      prover.attempt(site, { rule: "base-removed", says, optional: true }, [probe]) === "broke"
    );
  });
}

function implemented(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  const node = kinds.interfaceOf(type)?.declarations?.find(ts.isClassLike);
  const clause = node?.heritageClauses?.find(
    ({ token }) => token === ts.SyntaxKind.ImplementsKeyword,
  );
  return (clause?.types ?? []).map((each) => checker.getTypeAtLocation(each));
}

/** A method that returned `this` kept the type of a consumer's subtype along a chain of calls. */
function probeChaining(owner: Site, types: Types): void {
  const { prover } = owner;
  const { checkers, snippets, printer, context } = prover;
  if (symbolHasTag(kinds.namedSymbolOf(types.old), "sealed") || !owner.opened) return;
  for (const members of pairMembers(context.versions, types).flatMap((each) => whole(each) ?? [])) {
    const nodes = mapPair(members, kinds.declarationOf);
    if (
      !nodes.old ||
      !ts.isFunctionLike(nodes.old) ||
      nodes.old.type?.kind !== ts.SyntaxKind.ThisType
    ) {
      continue;
    }
    const signatures = mapPair(members, (each, age) =>
      checkers[age].getTypeOfSymbol(each).getCallSignatures(),
    );
    const [signature] = signatures.old;
    if (!signature || signatures.new.some(returnsThis) || !isIdentifier(members.old.name)) continue;
    const subtype = snippets.declared(
      "Extended",
      (name) => `interface ${name} extends ${printer.type(types.old)} {\nextra(): void;\n}`,
    );
    const probe = `${snippets.constant("extended", subtype)}.${members.old.name}(${leastArguments(owner, signature)}).${focus("extra")}();`;
    const exempt = owner.exempt || isExemptSymbol(members.old, context.exempt);
    const site = { ...blame(intoMember(owner, members.old.name), nodes), exempt, blocked: true };
    prover.attempt(
      site,
      { rule: "result-widened", says: "no longer returns `this`", optional: true },
      [probe],
    );
  }
}
