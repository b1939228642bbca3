import { ts } from "../../base/compiler/typescript.js";
import { symbolHasTag } from "../3-surface/tags.js";
import * as kinds from "../3-surface/types.js";
import type { Types } from "../4-changes/equality.js";
import { sameSignatures } from "../4-changes/same-object.js";
import { mapPair } from "../pair.js";
import { type Callee, constructorOf, probeCalls } from "./call.js";
import { type ProbeCode, focus } from "./code/snippets.js";
import { changedMembers } from "./members.js";
import { leastArguments } from "./mention.js";
import { type Site, type ValueSource, sourceOf } from "./prover/site.js";
import { typeArgumentsFor, written } from "./prover/type-arguments.js";
import { readMember } from "./read-object.js";
import { isExtensible } from "./subclass.js";

/** Probes a class as a value: its constructors and its static members. */
export function probeClassValue(site: Site, types: Types, value: ValueSource): void {
  const { prover } = site;
  const extensible = isExtensible(site);
  const base = extensible ? value.expression + someTypeArguments(site, types.old) : undefined;
  const inStaticBlock: ValueSource = {
    expression: "this",
    wrap: (statements) =>
      `abstract class ${prover.snippets.local("Derived")} extends ${base} {\nstatic {\n${statements}\n}\n}`,
  };
  for (const changed of changedMembers(site, types, "static")) {
    const visibility = kinds.visibilityOf(kinds.declarationOf(changed.old ?? changed.new));
    if (visibility === "public") readMember(changed, value);
    else if (extensible) readMember(changed, inStaticBlock);
  }
  if (extensible && site.root.new && symbolHasTag(site.root.new.symbol, "sealed")) {
    prover.collector.record(site, "made-exempt", "could be extended, and is now marked `@sealed`");
  }
  probeConstructors(site, types, value, base);
}

function probeConstructors(
  site: Site,
  types: Types,
  value: ValueSource,
  base: ProbeCode | undefined,
): void {
  const { prover } = site;
  const lists = mapPair(types, (type) => type.getConstructSignatures());
  const access = mapPair(types, accessOf);
  if (
    access.old === access.new &&
    sameSignatures(prover.equality, types, ts.SignatureKind.Construct)
  ) {
    return;
  }
  if (access.old === "private" || (access.old !== "public" && base === undefined)) return;
  const callee = access.old === "public" ? constructorOf(value) : superOf(site, value);
  const isRestricted =
    access.new !== access.old &&
    access.new !== "public" &&
    (access.old === "public" || access.new === "private");
  if (!isRestricted) return probeCalls(site, lists, callee);
  const calls = lists.old.map((signature) => callee.call("", leastArguments(site, signature)));
  const probes = calls.map((call) => call.wrap(`${focus(call.expression)};`));
  const says =
    access.new === "abstract" ? "is now abstract" : `now has a ${access.new} constructor`;
  const extending =
    base === undefined
      ? []
      : [`abstract class ${prover.snippets.local("Derived")} extends ${focus(base)} {}`];
  prover.attempt(site, { rule: "constructor-restricted", says }, [...probes, ...extending]);
}

/** Who may construct the class. */
function accessOf(type: ts.Type): kinds.Visibility | "abstract" {
  const visibility = kinds.visibilityOf(type.getConstructSignatures()[0]?.declaration);
  const isAbstract = kinds.isAbstract(type.getSymbol()?.declarations?.find(ts.isClassLike));
  return visibility === "public" && isAbstract ? "abstract" : visibility;
}

/** Calls a constructor the only way that an abstract or protected one allows. */
function superOf(site: Site, value: ValueSource): Callee {
  const name = site.prover.snippets.local("Derived");
  return {
    value: sourceOf(value.expression),
    kind: ts.SignatureKind.Construct,
    call: (typeArguments, args) => ({
      expression: `super(${args})`,
      wrap: (statements) =>
        `abstract class ${name} extends ${value.expression}${typeArguments} {\nconstructor() {\n${statements}\n}\n}`,
    }),
  };
}

function someTypeArguments(site: Site, type: ts.Type): ProbeCode {
  const parameters = type.getConstructSignatures()[0]?.typeParameters ?? [];
  if (parameters.length === 0) return "";
  const [first = []] = typeArgumentsFor(site, parameters);
  return written(first);
}
