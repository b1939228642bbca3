import { isReadonly } from "../../base/compiler/internals.js";
import { ts } from "../../base/compiler/typescript.js";
import { type ExportBinding, membersOf } from "../3-surface/bindings.js";
import { type Export, nameOf } from "../3-surface/exports.js";
import { typeParametersOf } from "../3-surface/signatures.js";
import { hadExemptOverload, symbolHasTag } from "../3-surface/tags.js";
import { declarationOf } from "../3-surface/types.js";
import { type Pair, mapPair, whole } from "../pair.js";
import { probeClassValue } from "./class-value.js";
import { type ProbeCode, focus, member } from "./code/snippets.js";
import { MADE_EXEMPT } from "./enter.js";
import { probeEnum } from "./enum.js";
import { usesOf } from "./mention.js";
import { probeNamedType } from "./named-type.js";
import type { Prover } from "./prover/prover.js";
import { type Site, blame, sourceOf } from "./prover/site.js";
import { typeArgumentsFor, written } from "./prover/type-arguments.js";
import { assign } from "./read-object.js";
import { read, readInside } from "./read.js";

export function rootSite(prover: Prover, root: Export): Site {
  const nodes = mapPair(root, (binding) => declarationOf(binding?.symbol));
  return {
    prover,
    root,
    symbol: nameOf(root),
    steps: [],
    role: "type",
    cause: { ...nodes, within: nodes.old },
    pinned: false,
    hidden: undefined,
    opened: undefined,
    exempt: root.old ? root.exempt.old : root.exempt.new,
    use: "ordinary",
    contrived: prover.context.innerModules.has(root.request) ? "inner-module" : undefined,
    assumed: false,
    blocked: false,
    depth: root.path.length,
    generics: 0,
    sampledUnknown: false,
    account: "",
    passed: [],
    trail: { broke: false, below: [] },
  };
}

/** Reports what happened to an exported name itself. Returns whether there is more to compare. */
export function probeName(site: Site): boolean {
  const { root, prover } = site;
  const { collector } = prover;
  if (!root.old) {
    collector.record(site, "export-added", "was added");
    return false;
  }
  const lost = (["value", "type"] as const).filter(
    (meaning) => root.old?.[meaning] && !root.new?.[meaning],
  );
  if (!root.new || lost.length > 0) {
    const kept = root.new && (root.new.value || root.new.type);
    const says = kept
      ? `is no longer exported as a ${lost.join(" or a ")}`
      : "is no longer exported";
    prover.attempt(
      site,
      { rule: "export-removed", says, alternatives: true },
      namingProbes(site, root.old, lost),
    );
  }
  if (!root.new) return false;
  const isMarked = root.exempt.new && !root.exempt.old;
  const { exempt } = prover.context;
  if (isMarked && !isInsideNewlyExempt(site) && !hadExemptOverload(root.old.symbol, exempt)) {
    collector.record(site, "made-exempt", MADE_EXEMPT);
  }
  const deprecated = mapPair(root, (binding) => symbolHasTag(binding?.symbol, "deprecated"));
  if (deprecated.new && !deprecated.old) collector.record(site, "deprecated", "is now deprecated");
  return true;
}

/** A namespace that is tagged answers for all that it holds. */
function isInsideNewlyExempt({ root, prover }: Site): boolean {
  const owner = root.path.slice(0, -1).join(".");
  return (
    root.path.length > 1 &&
    prover.context.surface.exports.some(
      (each) => each.request === root.request && each.path.join(".") === owner && each.exempt.new,
    )
  );
}

function* namingProbes(
  site: Site,
  old: ExportBinding,
  lost: readonly string[],
): Generator<ProbeCode> {
  const { prover, root } = site;
  const name = prover.naming.of(root);
  const isConstEnum = old.symbol.flags & ts.SymbolFlags.ConstEnum;
  const [first] = isConstEnum
    ? prover.checkers.old.getTypeOfSymbol(old.symbol).getProperties()
    : [];
  if (lost.includes("value")) {
    yield* usesOf(site, old.symbol, focus(name) + (first ? member(first.name) : ""));
  }
  const local = prover.snippets.local("value");
  const parameters = typeParametersOf(old.symbol).map((node) =>
    prover.checkers.old.getTypeAtLocation(node),
  );
  if (lost.includes("type")) {
    yield `let ${local}: ${focus(name)};`;
    const generic = parameters.filter((type) => type.isTypeParameter());
    for (const list of typeArgumentsFor(site, generic)) {
      yield `let ${local}: ${focus(name + written(list))};`;
    }
  }
  const types = [...membersOf(prover.context.versions.old, old)].filter(([, each]) => each.type);
  for (const [inner] of types.slice(0, 3)) yield `let ${local}: ${focus(name)}.${inner};`;
  // An empty namespace can only be named.
  yield root.path.length === 1 && root.via === "named"
    ? `export type { ${focus(name)} };`
    : `import ${local} = ${focus(name)};`;
}

/** Probes what an export stands for, as a type and as a value. */
export function probeExport(site: Site, bindings: Pair<ExportBinding>): void {
  const symbols = mapPair(bindings, (binding) => binding.symbol);
  if (symbols.old.flags & ts.SymbolFlags.Enum) return probeEnum(site, symbols);
  if (bindings.old.type && bindings.new.type) {
    const nodes = mapPair(symbols, (symbol) => symbol.declarations?.find(declaresType));
    probeNamedType({ ...site, cause: { ...nodes, within: nodes.old } }, symbols);
  }
  const isOnlyNamespace = !(symbols.old.flags & ts.SymbolFlags.Value & ~ts.SymbolFlags.ValueModule);
  if (bindings.old.value && bindings.new.value && !isOnlyNamespace) probeValue(site, symbols);
}

function declaresType(node: ts.Node): boolean {
  return ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

function probeValue(site: Site, symbols: Pair<ts.Symbol>): void {
  const { prover } = site;
  const types = mapPair(symbols, (symbol, age) => prover.checkers[age].getTypeOfSymbol(symbol));
  const value = sourceOf(prover.naming.of(site.root));
  const opened = { ...site, opened: types.old };
  if (symbols.old.flags & ts.SymbolFlags.Class) return probeClassValue(opened, types, value);
  if (types.old.flags & ts.TypeFlags.UniqueESSymbol) return probeSentinel(site, value.expression);
  if (symbols.old.flags & ts.SymbolFlags.Variable) probeVariable(site, symbols);
  const isFunction = symbols.old.flags & ts.SymbolFlags.Function;
  if (prover.isExplained(site) && !isFunction) return;
  if (isFunction ? prover.equality.sameInside(types) : prover.equality.same(types)) return;
  const nodes = whole(mapPair(symbols, declarationOf));
  if (nodes && blame(site, nodes) !== site) prover.collector.note(site);
  if (isFunction) readInside(opened, types, value);
  else read(site, types, value);
}

/** Consumers can assign to the variables of a namespace and to globals, though not to imports. */
function probeVariable(site: Site, symbols: Pair<ts.Symbol>): void {
  const { prover, root } = site;
  if (isReadonly(symbols.old)) return;
  const ways = (prover.context.surface.names.get(symbols.old) ?? []).filter(
    (each) => each.new?.value,
  );
  const name = ways
    .map((each) => prover.naming.of(each))
    .find((each) => prover.trial(`${each} = ${each};`).valid);
  if (name === undefined) return;
  assign({ ...site, role: "property" }, symbols, sourceOf(name));
  if (root.via !== "global" || root.path.length > 1) return;
  const claim = {
    rule: "member-removed",
    says: "is no longer a property of `globalThis`",
    optional: true,
  } as const;
  prover.attempt(site, claim, [`console.log(globalThis.${focus(name)});`]);
}

/** Only a unique symbol can be narrowed away by comparing with it. */
function probeSentinel(site: Site, name: ProbeCode): void {
  const { snippets } = site.prover;
  const value = snippets.constant("value", `string | typeof ${name}`);
  const probe = `if (${value} !== ${name}) {\nconst ${focus(snippets.local("text"))}: string = ${value};\n}`;
  site.prover.attempt(site, { rule: "type-widened", says: "is no longer a unique symbol" }, [
    probe,
  ]);
}
