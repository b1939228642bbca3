import { ts } from "../../base/compiler/typescript.js";
import { isExemptSymbol } from "../3-surface/tags.js";
import { declarationOf } from "../3-surface/types.js";
import { type MemberPair, pairMembers } from "../4-changes/members.js";
import { type Pair, mapPair, whole } from "../pair.js";
import { type ProbeCode, focus, member } from "./code/snippets.js";
import { checkTags } from "./enter.js";
import { type Site, blame, intoMember, sourceOf } from "./prover/site.js";
import { noteAddition } from "./read-object.js";
import { readExhaustively } from "./read-union.js";

/** An exported enum, as consumer code knows it. */
interface Enum {
  readonly site: Site;
  readonly name: ProbeCode;
  readonly wasConst: boolean;
  /** Both versions export it as a value, and not as a type only. */
  readonly isValue: boolean;
}

/** Probes an exported enum, which the new version may have replaced by an object and a type. */
export function probeEnum(site: Site, symbols: Pair<ts.Symbol>): void {
  const { prover, root } = site;
  const isConst = mapPair(symbols, ({ flags }) => Boolean(flags & ts.SymbolFlags.ConstEnum));
  const isValue = Boolean(root.old?.value && root.new?.value);
  const subject = { site, name: prover.naming.of(root), wasConst: isConst.old, isValue };
  if (isValue && isConst.new && !isConst.old) {
    const says = "is now a const enum, and has no object at run time";
    prover.attempt(site, { rule: "enum-made-const", says }, [
      `Object.values(${focus(subject.name)});`,
    ]);
  }
  const objects = mapPair(symbols, (symbol, age) => prover.checkers[age].getTypeOfSymbol(symbol));
  const members = pairMembers(prover.context.versions, objects).filter((each) =>
    isEnumMember(each.old ?? each.new),
  );
  for (const each of members) probeMember(subject, each);
  handleAll(
    subject,
    symbols,
    members.flatMap((each) => (each.old ? [] : (each.new ?? []))),
  );
}

function isEnumMember(symbol: ts.Symbol | undefined): boolean {
  return Boolean(symbol && symbol.flags & ts.SymbolFlags.EnumMember);
}

function probeMember(subject: Enum, found: MemberPair): void {
  const { prover } = subject.site;
  const site = memberSite(subject.site, found);
  const access = subject.name + member(found.key);
  const local = prover.snippets.local("value");
  const asType = `let ${local}: ${focus(access)};`;
  const both = whole(found);
  if (!found.old) return noteAddition(site, found.new);
  if (!both) {
    const probe = subject.isValue ? `console.log(${focus(access)});` : asType;
    prover.attempt(site, { rule: "member-removed", says: "was removed" }, [probe]);
    return;
  }
  checkTags(site, both);
  if (subject.isValue && !isEnumMember(both.new)) {
    const probes = [`const ${focus(local)}: ${subject.name} = ${access};`, asType];
    prover.attempt(subject.site, { rule: "type-narrowed", says: "is no longer an enum" }, probes);
  }
  compareValues(subject, site, both, access);
}

/** A member's implicit value changes with no edit to it, so it is always its own cause. */
function memberSite(owner: Site, found: MemberPair): Site {
  const nodes = mapPair(found, declarationOf);
  const isExempt =
    found.old !== undefined && isExemptSymbol(found.old, owner.prover.context.exempt);
  const cause = { ...nodes, within: nodes.old ?? owner.cause.within };
  return { ...intoMember(owner, found.key), cause, exempt: owner.exempt || isExempt };
}

function compareValues(
  { wasConst, isValue }: Enum,
  site: Site,
  members: Pair<ts.Symbol>,
  access: ProbeCode,
): void {
  const { prover } = site;
  const values = mapPair(members, (each, age) => valueOf(prover.checkers[age], each));
  // An ambient enum that is not `const` does not say what its implicit values are.
  if (values.old === values.new || values.new === undefined) return;
  const before = JSON.stringify(values.old) ?? "an implicit one";
  const says = `changed its value from ${before} to ${JSON.stringify(values.new)}`;
  const primitives = mapPair(values, (value) => (typeof value === "string" ? "string" : "number"));
  if (primitives.old !== primitives.new && isValue) {
    const probe = `const ${focus(prover.snippets.local("value"))}: ${primitives.old} = ${access};`;
    prover.attempt(site, { rule: "property-widened", says }, [probe]);
  }
  prover.collector.record(site, wasConst ? "const-enum-value-changed" : "compatible-change", says);
}

function valueOf(checker: ts.TypeChecker, property: ts.Symbol): string | number | undefined {
  const node = property.valueDeclaration;
  if (node && ts.isEnumMember(node)) return checker.getConstantValue(node);
  const type = checker.getTypeOfSymbol(property);
  return type.isStringLiteral() || type.isNumberLiteral() ? type.value : undefined;
}

function handleAll(
  { site, name }: Enum,
  symbols: Pair<ts.Symbol>,
  gained: readonly ts.Symbol[],
): void {
  const { checkers, context, snippets } = site.prover;
  if (gained.length === 0 || context.directions.of(symbols.old)?.out === false) return;
  const types = mapPair(symbols, (symbol, age) => checkers[age].getDeclaredTypeOfSymbol(symbol));
  const cases = gained.map((each) => checkers.new.getTypeOfSymbol(each));
  const source = sourceOf(snippets.constant("value", name));
  readExhaustively(blame(site, mapPair(symbols, declarationOf)), types, cases, source);
}
