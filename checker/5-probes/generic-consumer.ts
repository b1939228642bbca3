// Probes of a consumer that is itself generic, and passes its own `T` through the package's types.
// With an open `T` the compiler cannot evaluate a conditional or a mapped type, so one that comes in
// between breaks such code, though every concrete type argument gives what it did.

import { ts } from "../../base/compiler/typescript.js";
import { callParametersOf, typeParametersOf } from "../3-surface/signatures.js";
import * as kinds from "../3-surface/types.js";
import type { Types } from "../4-changes/equality.js";
import { declarationsOf } from "../4-changes/same-computation.js";
import { type Pair, whole } from "../pair.js";
import type { Callee } from "./call.js";
import { type ProbeCode, focus, isIdentifier } from "./code/snippets.js";
import { changedMembers } from "./members.js";
import type { Claim } from "./prover/prover.js";
import { type Site, contrive, hasBroken } from "./prover/site.js";

const CLAIM: Claim = {
  rule: "generic-use-broken",
  says: "no longer lets generic code pass its own type parameter through",
  optional: true,
};

/** Generic code, and the same code with concrete types for its type parameters. */
interface GenericUse {
  readonly open: ProbeCode;
  readonly closed: readonly ProbeCode[];
}

/** Wraps a generic function in one of the same signature. */
export function probeWrapper(site: Site, signature: ts.Signature, callee: Callee): void {
  const parameters = declarationsOf(signature.typeParameters);
  if (parameters.length === 0 || site.generics > 0) return;
  attemptLast(site, () => {
    const call = (args: ProbeCode): ProbeCode => callee.call("", args).expression;
    const use = wrapper(site, parameters, [], signature, call);
    const { wrap } = callee.value;
    return use ? [{ open: wrap(use.open), closed: use.closed.map(wrap) }] : [];
  });
}

/** Reads, calls and fills in the members of a generic type, or converts to and from what it stood for. */
export function probeOpenType(
  owner: Site,
  symbols: Pair<ts.Symbol>,
  types: Types,
  name: ProbeCode,
): void {
  const { snippets, context } = owner.prover;
  const parameters = typeParametersOf(symbols.old);
  if (parameters.length === 0 || parameters.length !== typeParametersOf(symbols.new).length) return;
  const own = `${name}<${parameters.map((node) => node.name.text).join(", ")}>`;
  const value = snippets.local("value");
  const direction = context.directions.of(symbols.old);
  const isRead = !direction || (direction.out && !direction.isEcho);
  const isBuilt = !(symbols.old.flags & ts.SymbolFlags.Class) && (direction?.built ?? true);
  const convert = (site: Site, from: ProbeCode[], to: ProbeCode, result: ProbeCode): GenericUse[] =>
    [generic(site, parameters, from, to, result) ?? []].flat();
  if (!kinds.hasMembers(types.old) || !kinds.hasMembers(types.new) || kinds.isMapped(types.new)) {
    // Who has the name of an intersection does not write out its parts.
    return attemptLast(types.old.isIntersection() ? contrive(owner, "expansion") : owner, () => {
      const plain = plainly(owner, types.old, true);
      if (plain === undefined) return [];
      return [
        ...(isRead ? convert(owner, [`${value}: ${own}`], plain, value) : []),
        ...(isBuilt ? convert(owner, [`${value}: ${plain}`], own, value) : []),
      ];
    });
  }
  if (kinds.isMapped(types.old)) return;
  for (const { site, ...found } of changedMembers({ ...owner, opened: types.old }, types, "open")) {
    const member = whole(found)?.old;
    if (!member || !isIdentifier(member.name)) continue;
    const type = site.prover.checkers.old.getTypeOfSymbol(member);
    const access = `${value}.${member.name}`;
    attemptLast(site, () => {
      const isTheirs = context.directions.isTheirs(kinds.declarationOf(member));
      const plain = kinds.isMethod(member) ? undefined : plainly(site, type);
      const given = [`${value}: ${own}`];
      const calls = type.getCallSignatures().flatMap((signature) => {
        const all = [...parameters, ...declarationsOf(signature.typeParameters)];
        return wrapper(site, all, given, signature, (args) => `${access}(${args})`) ?? [];
      });
      const reads =
        plain === undefined || calls.length > 0 ? calls : convert(site, given, plain, access);
      const part = snippets.local(member.name);
      const built = `{ ...${value}, ${member.name}: ${part} }`;
      return [
        ...(isRead && !isTheirs ? reads : []),
        ...(isBuilt && plain ? convert(site, [...given, `${part}: ${plain}`], own, built) : []),
      ];
    });
  }
}

/**
 * Concrete type arguments make the plainer witness, and give the more exact rule. Code that fails
 * with those too, where no other probe did, fails for spelling out the old type.
 */
function attemptLast(site: Site, uses: () => GenericUse[]): void {
  const { prover } = site;
  prover.context.queue.last(site, () => {
    const isKnown = hasBroken(site.trail) || prover.collector.hasFindingAt(site);
    if (isKnown || prover.isExplained(site)) return;
    for (const { open, closed } of uses().filter((use) => prover.trial(use.open).proves)) {
      const at = closed.every((code) => prover.trial(code).proves)
        ? contrive(site, "expansion")
        : site;
      prover.attempt(at, CLAIM, [open]);
    }
  });
}

function wrapper(
  site: Site,
  typeParameters: readonly ts.TypeParameterDeclaration[],
  leading: readonly ProbeCode[],
  signature: ts.Signature,
  call: (args: ProbeCode) => ProbeCode,
): GenericUse | undefined {
  const { checkers, snippets } = site.prover;
  const parameters = callParametersOf(checkers.old, signature).filter(({ rest }) => !rest);
  const names = parameters.map(({ name }) => snippets.local(name));
  const types = parameters.map(({ type, optional }) =>
    plainly(site, optional ? checkers.old.getNonNullableType(type) : type),
  );
  const result = plainly(site, signature.getReturnType());
  if (types.includes(undefined) || result === undefined) return undefined;
  const declared = names.map((name, index) => `${name}: ${types[index]}`);
  return generic(site, typeParameters, [...leading, ...declared], result, call(names.join(", ")));
}

function generic(
  site: Site,
  typeParameters: readonly ts.TypeParameterDeclaration[],
  parameters: readonly ProbeCode[],
  resultType: ProbeCode,
  result: ProbeCode,
): GenericUse | undefined {
  const { printer, snippets } = site.prover;
  const heads = typeParameters.map(({ name, constraint }) =>
    constraint ? `${name.text} extends ${printer.node(constraint)}` : name.text,
  );
  if (!heads.every((head) => isPlain(site, head))) return undefined;
  const aliases = (sample: ProbeCode): ProbeCode[] =>
    typeParameters.map(
      ({ name, constraint }) =>
        `type ${name.text} = ${constraint ? printer.node(constraint) : sample};`,
    );
  const rest = `(${parameters.join(", ")}): ${resultType} {\n${focus(`return ${result};`)}\n}`;
  const head = `function ${snippets.local("use")}`;
  return {
    open: `${head}<${heads.join(", ")}>${rest}`,
    closed: ["string", "{ id: number }"].map((sample) =>
      [...aliases(sample), head + rest].join("\n"),
    ),
  };
}

/** The type as a consumer would write it. Nothing if that takes a private type or a computation. */
function plainly(site: Site, type: ts.Type, expands: boolean = false): ProbeCode | undefined {
  const { printer } = site.prover;
  const code = expands ? printer.expanded(type) : printer.type(type);
  return isPlain(site, code) ? code : undefined;
}

function isPlain({ prover: { printer } }: Site, code: ProbeCode): boolean {
  const computes = / extends .* \? |\[\w+ in |\bthis\b/s.test(code);
  return !computes && !printer.holdsCopy(code) && !code.includes(printer.unknown);
}
