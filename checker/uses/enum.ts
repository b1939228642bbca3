import { pairMembers } from "../changes/members.js";
import { type Pair, mapPair, whole } from "../pair.js";
import { type Site, blame, intoMember, sourceOf } from "../proofs/site.js";
import { type Code, focus, member } from "../proofs/snippets.js";
import { ts } from "../surface/compiler.js";
import { isExemptSymbol } from "../surface/tags.js";
import { declarationOf } from "../surface/types.js";
import { checkTags } from "./enter.js";
import { noteAddition } from "./read-object.js";
import { readExhaustively } from "./read-union.js";

/** Probes an exported enum, which the new version may have replaced by an object and a type. */
export function probeEnum(site: Site, symbols: Pair<ts.Symbol>): void {
  const { prover } = site;
  const { checkers, comparison } = prover;
  const name = prover.naming.of(site.root);
  const isValue = Boolean(site.root.old?.value && site.root.new?.value);
  if (
    isValue &&
    symbols.new.flags & ts.SymbolFlags.ConstEnum &&
    !(symbols.old.flags & ts.SymbolFlags.ConstEnum)
  ) {
    const claim = {
      rule: "enum-made-const",
      says: "is now a const enum, and has no object at run time",
    } as const;
    prover.attempt(site, claim, [`Object.values(${focus(name)});`]);
  }
  const objects = mapPair(symbols, (symbol, age) => checkers[age].getTypeOfSymbol(symbol));
  const isCase = (property: ts.Symbol | undefined): boolean =>
    Boolean(property && property.flags & ts.SymbolFlags.EnumMember);
  const gained: ts.Type[] = [];
  for (const found of pairMembers(comparison.sides, objects).filter((each) =>
    isCase(each.old ?? each.new),
  )) {
    const nodes = mapPair(found, declarationOf);
    const exempt =
      site.exempt || (found.old !== undefined && isExemptSymbol(found.old, comparison.exempt));
    const own: Site = {
      ...intoMember(site, found.key),
      exempt,
      cause: { ...nodes, within: nodes.old ?? site.cause.within },
    };
    const both = whole(found);
    const access = name + member(found.key);
    if (both) probeMember(own, both, access, name, isValue);
    else if (found.new) {
      noteAddition(own, found.new);
      gained.push(checkers.new.getTypeOfSymbol(found.new));
    } else {
      const probe = isValue
        ? `${focus(access)};`
        : `let ${prover.snippets.local("value")}: ${focus(access)};`;
      prover.attempt(own, { rule: "member-removed", says: "was removed" }, [probe]);
    }
  }
  if (gained.length > 0 && comparison.directions.of(symbols.old)?.out !== false) {
    const types = mapPair(symbols, (symbol, age) => checkers[age].getDeclaredTypeOfSymbol(symbol));
    const cause = blame(site, mapPair(symbols, declarationOf));
    readExhaustively(cause, types, gained, sourceOf(prover.snippets.constant("value", name)));
  }
}

function probeMember(
  site: Site,
  members: Pair<ts.Symbol>,
  access: Code,
  name: Code,
  isValue: boolean,
): void {
  const { prover } = site;
  checkTags(site, members);
  const values = mapPair(members, (each, age) => {
    const node = each.valueDeclaration;
    const type = prover.checkers[age].getTypeOfSymbol(each);
    if (node && ts.isEnumMember(node)) return prover.checkers[age].getConstantValue(node);
    return type.isStringLiteral() || type.isNumberLiteral() ? type.value : undefined;
  });
  const local = focus(prover.snippets.local("value"));
  if (!(members.new.flags & ts.SymbolFlags.EnumMember) && isValue) {
    // One finding for the enum serves all of its members.
    const owner = {
      ...site,
      symbol: site.symbol.slice(0, -members.old.name.length - 1),
      cause: {
        old: members.old.valueDeclaration?.parent,
        new: undefined,
        within: site.cause.within,
      },
    };
    const probes = [
      `const ${local}: ${name} = ${access};`,
      `let ${prover.snippets.local("value")}: ${focus(access)};`,
    ];
    prover.attempt(owner, { rule: "type-narrowed", says: "is no longer an enum" }, probes);
  }
  // An ambient enum that is not `const` does not say what its implicit values are.
  if (values.old === values.new || values.new === undefined) return;
  const says = `changed its value from ${JSON.stringify(values.old) ?? "a computed one"} to ${JSON.stringify(values.new)}`;
  const node = members.old.valueDeclaration?.parent;
  const wasConst =
    node &&
    ts.isEnumDeclaration(node) &&
    ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Const;
  const primitives = mapPair(values, (value) => (typeof value === "string" ? "string" : "number"));
  if (primitives.old !== primitives.new && isValue) {
    prover.attempt(site, { rule: "property-widened", says }, [
      `const ${local}: ${primitives.old} = ${access};`,
    ]);
  }
  prover.ledger.record(site, wasConst ? "const-enum-value-changed" : "compatible-change", says);
}
