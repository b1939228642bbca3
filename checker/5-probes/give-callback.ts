import { ts } from "../../base/compiler/typescript.js";
import { isBuildable } from "../3-surface/buildable.js";
import { parameterAt, callParametersOf, thisTypeOf } from "../3-surface/signatures.js";
import * as kinds from "../3-surface/types.js";
import type { Types } from "../4-changes/equality.js";
import { type Pair, mapPair, whole } from "../pair.js";
import { UNFINISHED, UNFINISHED_STATEMENT, objectLiteral } from "./code/samples.js";
import { type ProbeCode, focus } from "./code/snippets.js";
import { isUnwieldy } from "./expansion.js";
import { give, giveValues } from "./give.js";
import { type ValueSink, type Site, type ValueSource, contrive, into } from "./prover/site.js";
import { read } from "./read.js";

/** Passes a function of the old type: it is handed its arguments, and gives its result. */
export function giveCallback(site: Site, types: Types, sink: ValueSink): void {
  const { prover } = site;
  const lists = mapPair(types, (type) => type.getCallSignatures());
  const signatures = whole(mapPair(lists, (list) => (list.length === 1 ? list[0] : undefined)));
  const isGeneric = signatures?.old.typeParameters !== undefined;
  const isGuard = signatures && prover.checkers.new.getTypePredicateOfSignature(signatures.new);
  if (!signatures || isGeneric || isGuard || site.use === "hand-built") {
    const type = prover.printer.expanded(types.old);
    const isCopied = lists.old.length > 1 && isUnwieldy(site, type);
    const explicit = prover.snippets.constant("implementation", type);
    giveValues(isCopied ? contrive(site, "expansion") : site, types, [explicit], sink);
    return;
  }
  const callbackSite: Site = site.use === "assignment" ? { ...site, use: "ordinary" } : site;
  receiveArguments(callbackSite, signatures, sink);
  giveResult(callbackSite, signatures, sink);
}

function receiveArguments(site: Site, signatures: Pair<ts.Signature>, sink: ValueSink): void {
  const { prover } = site;
  const { checkers, snippets, samples } = prover;
  const parameters = mapPair(signatures, (signature, age) =>
    callParametersOf(checkers[age], signature),
  );
  const result = signatures.old.getReturnType();
  const isVoid = result.flags & (ts.TypeFlags.Void | ts.TypeFlags.Any | ts.TypeFlags.Unknown);
  const results = isVoid ? [""] : [];
  results.push(`\nreturn ${samples.old.typical(result, "result")};`, `\n${UNFINISHED_STATEMENT}`);
  const sourceFor = (
    head: ProbeCode,
    expression: ProbeCode,
  ): { source: ValueSource; blocked: boolean } => {
    const sources = results.map((ending): ValueSource => ({
      expression,
      wrap: (statements) => sink(`${head} {\n${statements}${ending}\n}`),
    }));
    const holding = sources.find((each) => prover.observe(each).holds);
    const fallback: ValueSource = {
      expression,
      wrap: (statements) => sink(`${head} {\n${statements}\n}`),
    };
    return { source: holding ?? sources.at(-1) ?? fallback, blocked: site.blocked || !holding };
  };
  const names = parameters.old.map((parameter) => snippets.local(parameter.name));
  for (const [index, parameter] of parameters.old.entries()) {
    const argument = into(site, "callback", `argument \`${parameter.name}\``);
    const head = `(${names.slice(0, index + 1).join(", ")}) =>`;
    const next = parameterAt(parameters.new, index);
    if (!next) {
      const probe = sink(focus(samples.old.callback(signatures.old, index + 1)));
      prover.attempt(argument, { rule: "callback-changed", says: "is no longer passed" }, [probe]);
      break;
    }
    const types = { old: parameter.type, new: next.type };
    if (prover.equality.same(types)) continue;
    const { source, blocked } = sourceFor(head, names[index] ?? "");
    read({ ...argument, blocked }, types, source);
  }
  const receivers = mapPair(signatures, (signature, age) => thisTypeOf(checkers[age], signature));
  if (receivers.old && !(receivers.old.flags & (ts.TypeFlags.Void | ts.TypeFlags.Unknown))) {
    const { source, blocked } = sourceFor("function ()", "this");
    const receiver = into(site, "callback", "`this`");
    const types = prover.typesOf(prover.observe(source));
    const claim = { rule: "callback-changed", says: "is no longer typed" } as const;
    if (!receivers.new && types && !(types.old.flags & ts.TypeFlags.Unknown)) {
      prover.attempt(receiver, claim, [source.wrap(`${focus("this")};`)]);
    }
    if (types) read({ ...receiver, blocked }, types, source);
  }
}

function giveResult(owner: Site, signatures: Pair<ts.Signature>, sink: ValueSink): void {
  const types = mapPair(signatures, (signature) => signature.getReturnType());
  if (owner.prover.equality.same(types) || types.new.flags & ts.TypeFlags.Void) return;
  const site = into(owner, "callback", "the result");
  const returning: ValueSink = (value) =>
    sink(`() => ${/^\p{Cc}?\{/u.test(value) ? `(${value})` : value}`);
  if (!(types.old.flags & ts.TypeFlags.Void)) return give(site, types, returning);
  // Only a bare `void` lets a callback return whatever its last expression happens to give.
  const log = site.prover.snippets.constant("log", "string[]");
  giveValues(site, types, ["() => {}", `() => ${log}.push("done")`, "async () => {}"], sink);
}

/** A callback's parameters get their types from the context, which a wider type may take away. */
export function keepContext(site: Site, types: Types, sink: ValueSink): void {
  const { prover } = site;
  if (site.use === "hand-built") return;
  const value = withCallback(site, types.old, kinds.isTop(types.new) ? MAX_NESTING : 0);
  if (value === undefined) return;
  const claim = {
    rule: "callback-changed",
    says: "no longer gives a callback's parameters their types",
    optional: true,
  } as const;
  prover.attempt(site, claim, [sink(value)]);
}

/** How many objects deep a callback is looked for, in a type that has become `unknown` or `any`. */
const MAX_NESTING = 2;

/** A value of the type that is, or holds, a callback whose first parameter has no type of its own. */
function withCallback(site: Site, type: ts.Type, nesting: number): ProbeCode | undefined {
  const { checkers, samples, snippets } = site.prover;
  const [parameter] =
    kinds.partsOf(type).find(kinds.isCallable)?.getCallSignatures()[0]?.parameters ?? [];
  if (parameter) return `(${focus(snippets.local(parameter.name))}) => ${UNFINISHED}`;
  const objects = nesting > 0 ? kinds.partsOf(type).filter(kinds.hasMembers) : [];
  for (const object of objects.filter(
    (each) => isBuildable(checkers.old, each) && !kinds.standardName(each),
  )) {
    for (const member of [...object.getProperties(), undefined]) {
      const held = member ? checkers.old.getTypeOfSymbol(member) : object.getStringIndexType();
      const inner = held && withCallback(site, held, nesting - 1);
      const others = inner && samples.old.requiredEntries(object, member);
      const key = member ? samples.old.key(member) : "key";
      if (others && key) return objectLiteral([...others, `${key}: ${inner}`]);
    }
  }
  return undefined;
}

/** A method may be implemented for only some of its arguments, where a function property may not. */
export function specialize(site: Site, method: ts.Type, sink: ValueSink): void {
  const { checkers, printer, snippets } = site.prover;
  const [signature] = method.getNonNullableType().getCallSignatures();
  const parameters = signature ? callParametersOf(checkers.old, signature) : [];
  const names = parameters.map(({ name }) => snippets.local(name));
  const narrowerThan = (type: ts.Type): ProbeCode | undefined => {
    if (type.flags & (ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive)) return "{ id: number }";
    if (type.flags & ts.TypeFlags.String) return '"start" | "end"';
    const parts = type.flags & ts.TypeFlags.Boolean ? [] : kinds.partsOf(type);
    const part = parts.find((each) => !kinds.isNullish(each));
    if (!part || (parts.length === 1 && !kinds.hasMembers(part))) return undefined;
    return printer.type(part) + (parts.length > 1 ? "" : " & { detail: string }");
  };
  const probes = parameters.flatMap(({ type }, index) => {
    const narrower = narrowerThan(type);
    const head = names.slice(0, index + 1).join(", ");
    return narrower ? sink(`(${head}: ${narrower}) => ${UNFINISHED}`) : [];
  });
  const says = "is now a property, so an implementation must take every argument";
  site.prover.attempt(site, { rule: "callback-changed", says, optional: true }, probes);
}
