// Walks the changed API in both versions at once, as a consumer that calls and reads it would.

import { ts } from "../../../base/compiler/typescript.js";
import { type Export, nameOf } from "../../3-surface/exports.js";
import {
  type CallParameter,
  callParametersOf,
  requiredCount,
  typeParametersOf,
} from "../../3-surface/signatures.js";
import { isExemptSymbol } from "../../3-surface/tags.js";
import * as kinds from "../../3-surface/types.js";
import { type ProbeCode, focus, member } from "../../5-probes/code/snippets.js";
import { type ProbeContext, Prover } from "../../5-probes/prover/prover.js";
import { type Pair, PairMap, mapPair, whole, zip } from "../../pair.js";
import type { Candidate } from "../../raw-finding.js";

/** A place that values come from, or go to. */
export interface Place {
  readonly prover: Prover;
  readonly root: Export;
  readonly symbol: string;
  readonly exempt: boolean;
  readonly types: Pair<ts.Type>;
  /** The new declaration that gives it its type. */
  readonly node: ts.Node | undefined;
  readonly depth: number;
}

/** A value that a consumer gets. Its code is written only on demand, and may be invalid. */
export interface Output extends Place {
  readonly kind: "export" | "instance" | "property" | "result";
  readonly code: () => ProbeCode;
}

/** A place that takes a value. */
export interface Input extends Place {
  readonly code: (value: ProbeCode) => ProbeCode;
}

export interface Uses {
  readonly outputs: Output[];
  readonly inputs: Input[];
  readonly isPartial: boolean;
}

const MAX_DEPTH = 4;
const MAX_PLACES = 20_000;

const walked = new WeakMap<ProbeContext, Uses>();

/** Shortest ways first. What reaches no edit is left out. */
export function usesOf(context: ProbeContext): Uses {
  const uses = walked.get(context) ?? walk(context);
  walked.set(context, uses);
  return uses;
}

/** The program as a candidate, if it compiles with both versions under the usual settings. */
export function candidateOf(
  { prover }: Place,
  code: ProbeCode,
  compilerOptions: Candidate["compilerOptions"],
): Candidate | undefined {
  const { holds, probe, mode } = prover.trial(focus(code));
  return holds
    ? { code: probe.text, specifiers: probe.specifiers, mode, compilerOptions }
    : undefined;
}

function walk(context: ProbeContext): Uses {
  const provers = {
    import: new Prover(context, "import"),
    require: new Prover(context, "require"),
  };
  const roots = context.surface.exports.map((root) => rootsOf(provers[root.request.mode], root));
  const outputs = roots.flatMap((each) => each.outputs);
  const inputs = roots.flatMap((each) => each.inputs);
  const isFull = (): boolean => outputs.length + inputs.length > MAX_PLACES;
  const isFirstOutput = visitor();
  for (const output of outputs) {
    if (isFull() || !isFirstOutput(output)) continue;
    outputs.push(...outputsBelow(output));
    for (const call of callsOf(output)) {
      outputs.push(call.result);
      inputs.push(...call.parameters);
    }
  }
  const isFirstInput = visitor();
  for (const input of inputs) {
    if (!isFull() && isFirstInput(input)) inputs.push(...inputsBelow(input));
  }
  return { outputs, inputs, isPartial: isFull() };
}

function visitor(): (place: Place) => boolean {
  const exemptions = new PairMap<ts.Type, boolean>();
  return ({ types, depth, exempt }) => {
    const known = exemptions.get(types);
    if (depth >= MAX_DEPTH || known === false || known === exempt) return false;
    exemptions.set(types, exempt);
    return true;
  };
}

function rootsOf(prover: Prover, root: Export): Pick<Uses, "outputs" | "inputs"> {
  const bindings = whole(root);
  const symbols = bindings && mapPair(bindings, ({ symbol }) => symbol);
  const [outputs, inputs]: [Output[], Input[]] = [[], []];
  if (!bindings || !symbols || prover.declarations.unchanged(symbols)) return { outputs, inputs };
  const node = kinds.declarationOf(symbols.new);
  const place = { prover, root, symbol: nameOf(root), exempt: root.exempt.old, node, depth: 0 };
  if (bindings.old.value && bindings.new.value) {
    const types = mapPair(symbols, (symbol, age) => prover.checkers[age].getTypeOfSymbol(symbol));
    outputs.push({ ...place, types, kind: "export", code: () => prover.naming.of(root) });
  }
  if (bindings.old.type && bindings.new.type) {
    const types = mapPair(symbols, (symbol, age) =>
      prover.checkers[age].getDeclaredTypeOfSymbol(symbol),
    );
    const open = typeParametersOf(symbols.old).filter((each) => !each.default);
    const list = open.length > 0 ? `<${open.map(() => "any").join(", ")}>` : "";
    const name = (): ProbeCode => prover.naming.of(root) + list;
    const direction = prover.context.directions.of(symbols.old);
    if (direction?.out !== false || symbols.old.flags & ts.SymbolFlags.Class) {
      const code = (): ProbeCode => prover.snippets.constant("value", name());
      outputs.push({ ...place, types, kind: "instance", code });
    }
    if (direction?.in !== false) {
      inputs.push({ ...place, types, code: (value) => `const given: ${name()} = ${value};` });
    }
  }
  return { outputs, inputs };
}

/** A property that both versions have, and that reaches an edit. */
export interface ChangedProperty extends Place {
  readonly symbols: Pair<ts.Symbol>;
}

export function propertiesOf(place: Place): ChangedProperty[] {
  const { checkers, declarations, context } = place.prover;
  const owners = mapPair(place.types, objectIn);
  if (
    !kinds.partsOf(owners.old).every(kinds.hasMembers) ||
    kinds.standardName(owners.old)?.endsWith("Array")
  ) {
    return [];
  }
  return checkers.old.getPropertiesOfType(owners.old).flatMap((old) => {
    const declaration = kinds.declarationOf(old);
    if (!declaration || !context.versions.old.declares(declaration)) return [];
    if (kinds.visibilityOf(declaration) !== "public" || old.name.startsWith("_")) return [];
    const symbols = whole({ old, new: checkers.new.getPropertyOfType(owners.new, old.name) });
    const node = kinds.declarationOf(symbols?.new);
    if (!symbols || !node) return [];
    const isInstantiated = old.flags & ts.SymbolFlags.Transient;
    if (
      !isInstantiated &&
      declarations.editsBehind({ old: declaration, new: node })?.length === 0
    ) {
      return [];
    }
    const types = mapPair(symbols, (each, age) => checkers[age].getTypeOfSymbol(each));
    const exempt = place.exempt || isExemptSymbol(old, context.exempt);
    const symbol = place.symbol + member(old.name);
    return { ...place, symbols, types, node, symbol, exempt, depth: place.depth + 1 };
  });
}

/** The one object that a union holds beside primitives, or else the type without its absence. */
function objectIn(type: ts.Type): ts.Type {
  const [only, ...others] = kinds.partsOf(type).filter(kinds.hasMembers);
  return only && others.length === 0 ? only : type.getNonNullableType();
}

function outputsBelow(output: Output): Output[] {
  const code = (): ProbeCode => present(output);
  const inner = contentOf(output);
  if (inner) {
    const unwrap = (): ProbeCode => (inner.isPromise ? `(await ${code()})` : `${code()}[0]`);
    return [{ ...output, types: inner.types, kind: "property", code: unwrap }];
  }
  return propertiesOf(output).map((property) => ({
    ...property,
    kind: "property",
    code: () => code() + member(property.symbols.old.name),
  }));
}

function inputsBelow(input: Input): Input[] {
  const inner = contentOf(input);
  if (inner) {
    return inner.isPromise
      ? []
      : [{ ...input, types: inner.types, code: (value) => input.code(`[${value}]`) }];
  }
  const results = whole(
    mapPair(input.types, (type) => objectIn(type).getCallSignatures()[0]?.getReturnType()),
  );
  if (results) {
    const code = (value: ProbeCode): ProbeCode => input.code(`() => (${value})`);
    return [{ ...input, types: results, code, depth: input.depth + 1 }];
  }
  return propertiesOf(input).map((property) => ({
    ...property,
    code: (value) => input.code(literalWith(input, property.symbols.old, value)),
  }));
}

/** An object of the place's old type, with what it requires and one property more. */
export function literalWith(
  { prover, types }: Place,
  property: ts.Symbol,
  value: ProbeCode,
): ProbeCode {
  const samples = prover.samples.old;
  const type = objectIn(types.old);
  // A probe cannot name the type parameters that the members may be written with.
  const isOpen = type.getProperties().some((each) => mentionsTypeParameter(prover, each));
  const entries = samples.requiredEntries(type, property, isOpen) ?? [
    `...${samples.declared(type, "rest")}`,
  ];
  return `{ ${[...entries, `${samples.key(property)}: ${value}`].join(", ")} }`;
}

function mentionsTypeParameter({ context }: Prover, property: ts.Symbol): boolean {
  const visit = (node: ts.Node): boolean =>
    (ts.isTypeReferenceNode(node) &&
      Boolean(
        (context.versions.old.symbolAt(node.typeName)?.flags ?? 0) & ts.SymbolFlags.TypeParameter,
      )) ||
    (ts.forEachChild(node, visit) ?? false);
  return !kinds.isOptional(property) && (property.declarations ?? []).some(visit);
}

export function present({ code, types }: Output): ProbeCode {
  return kinds.partsOf(types.old).some(kinds.isNullish) ? `${code()}!` : code();
}

function contentOf({
  prover,
  types,
}: Place): { types: Pair<ts.Type>; isPromise: boolean } | undefined {
  const owners = mapPair(types, (type) => type.getNonNullableType());
  const name = kinds.standardName(owners.old) ?? "";
  if (!/^(?:Promise|Array|ReadonlyArray)$/.test(name) || kinds.standardName(owners.new) !== name) {
    return undefined;
  }
  const inner = whole(
    mapPair(owners, (type, age) => kinds.argumentsOf(prover.checkers[age], type)[0]),
  );
  return inner && { types: inner, isPromise: name === "Promise" };
}

function callsOf(callee: Output): { result: Output; parameters: Input[] }[] {
  return [ts.SignatureKind.Call, ts.SignatureKind.Construct].flatMap((kind) => {
    const lists = mapPair(callee.types, (type, age) =>
      callee.prover.checkers[age].getSignaturesOfType(type.getNonNullableType(), kind),
    );
    const pairs = zip(lists) ?? zip(mapPair(lists, (list) => list.slice(0, 1))) ?? [];
    return pairs.map((signatures) =>
      callOf(callee, signatures, kind === ts.SignatureKind.Construct ? "new " : ""),
    );
  });
}

function callOf(
  callee: Output,
  signatures: Pair<ts.Signature>,
  keyword: string,
): { result: Output; parameters: Input[] } {
  const { checkers, samples, snippets } = callee.prover;
  const lists = mapPair(signatures, (signature, age) => callParametersOf(checkers[age], signature));
  const sample = ({ type, name }: CallParameter): ProbeCode =>
    signatures.old.typeParameters
      ? snippets.constant(name, "any")
      : samples.old.typical(type, name);
  const call = (index: number, value?: ProbeCode): ProbeCode => {
    const given = lists.old.slice(0, Math.max(requiredCount(lists.old), index + 1));
    const args = given.map((parameter, at) => (at === index ? value : sample(parameter)));
    return `${keyword}${present(callee)}(${args.join(", ")})`;
  };
  const place = {
    ...callee,
    node: signatures.new.declaration ?? callee.node,
    depth: callee.depth + 1,
  };
  const results = mapPair(signatures, (signature) => signature.getReturnType());
  const parameters = lists.old.flatMap(({ type }, index): Input | [] => {
    const types = whole({ old: type, new: lists.new[index]?.type });
    return types ? { ...place, types, code: (value) => `${call(index, value)};` } : [];
  });
  return { result: { ...place, types: results, kind: "result", code: () => call(-1) }, parameters };
}
