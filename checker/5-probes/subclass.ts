// Probes of a consumer that extends a class.

import { isReadonly } from "../../base/compiler/internals.js";
import { ts } from "../../base/compiler/typescript.js";
import { returnsThis } from "../3-surface/signatures.js";
import { symbolHasTag } from "../3-surface/tags.js";
import * as kinds from "../3-surface/types.js";
import type { Types } from "../4-changes/equality.js";
import { type Pair, mapPair, whole } from "../pair.js";
import { UNFINISHED } from "./code/samples.js";
import { type ProbeCode, focus, member } from "./code/snippets.js";
import { type ChangedMember, changedMembers } from "./members.js";
import { usesOf } from "./mention.js";
import { type Site, type ValueSource } from "./prover/site.js";
import { readMember } from "./read-object.js";

/** Whether consumers may extend the class that the site's export names. */
export function isExtensible({ root, prover }: Site): boolean {
  if (!root.old?.value || !root.new?.value || symbolHasTag(root.old.symbol, "sealed")) return false;
  const constructors = prover.checkers.old
    .getTypeOfSymbol(root.old.symbol)
    .getConstructSignatures();
  return constructors.some((each) => kinds.visibilityOf(each.declaration) !== "private");
}

/** `base` is the class as written after `extends`, and `types` are those of its instances. */
export function probeSubclass(owner: Site, types: Types, base: ProbeCode): void {
  if (!isExtensible(owner)) return;
  const subclass = (body: ProbeCode, modifier: string = "abstract "): ProbeCode =>
    `${modifier}class ${owner.prover.snippets.local("Derived")} extends ${base} {\n${body}\n}`;
  if (!owner.prover.trial(subclass("")).holds) return;
  for (const changed of changedMembers(owner, types, "subclass")) {
    const { site } = changed;
    const nodes = mapPair(changed, kinds.declarationOf);
    if (kinds.isAbstract(nodes.new) && !kinds.isAbstract(nodes.old)) {
      const abstract = types.old
        .getProperties()
        .filter((each) => kinds.isAbstract(kinds.declarationOf(each)));
      const body = abstract.map((each) => overrideOf(site, each) ?? "").join("\n");
      const says = changed.old ? "is now abstract" : "was added, and is abstract";
      site.prover.attempt(site, { rule: "abstract-member-added", says }, [subclass(body, "")]);
    }
    const inMethod: ValueSource = {
      expression: "this",
      wrap: (statements) => subclass(`${site.prover.snippets.local("use")}() {\n${statements}\n}`),
    };
    if (kinds.visibilityOf(nodes.old ?? nodes.new) === "protected") readMember(changed, inMethod);
    probeOverriding(changed, subclass, inMethod);
  }
}

function probeOverriding(
  { site, ...found }: ChangedMember,
  subclass: (body: ProbeCode) => ProbeCode,
  inMethod: ValueSource,
): void {
  const members = whole(found);
  const override = members && overrideOf(site, members.old);
  if (!members || override === undefined) return;
  const attempt = (says: string, probes: readonly ProbeCode[]): void => {
    site.prover.attempt(site, { rule: "override-broken", says, optional: true }, probes);
  };
  const forms = mapPair(members, formOf);
  const wasAbstract = kinds.isAbstract(kinds.declarationOf(members.old));
  if (forms.old === "a method" && forms.new !== "a method" && !wasAbstract) {
    const uses = usesOf(site, members.old, `super${member(members.old.name)}`);
    attempt(`is now ${forms.new}, which \`super\` cannot call`, uses.map(inMethod.wrap));
  }
  const says = wasAbstract
    ? "no longer fits the implementations that it took"
    : changeOfForm(site, members);
  if (says !== undefined) attempt(says, [subclass(focus(override))]);
}

/** An override may also fail because a concrete method's result got sharper, which is no break. */
function changeOfForm({ prover }: Site, members: Pair<ts.Symbol>): string | undefined {
  if (!prover.equality.sameFrom(members, (checker, each) => checker.getTypeOfSymbol(each))) {
    return undefined;
  }
  const forms = mapPair(members, formOf);
  if (forms.old !== forms.new) {
    return `is now ${forms.new}, and can no longer be overridden as ${forms.old}`;
  }
  const visibility = mapPair(members, (each) => kinds.visibilityOf(kinds.declarationOf(each)));
  const becamePublic = visibility.old === "protected" && visibility.new === "public";
  return becamePublic ? "is now public, so a protected override no longer fits" : undefined;
}

function formOf(property: ts.Symbol): "a method" | "an accessor" | "a property" {
  if (property.flags & ts.SymbolFlags.Method) return "a method";
  return property.flags & ts.SymbolFlags.Accessor ? "an accessor" : "a property";
}

/** The member as a subclass would declare it. */
function overrideOf({ prover }: Site, property: ts.Symbol): ProbeCode | undefined {
  const { checkers, printer, samples } = prover;
  const key = samples.old.key(property);
  if (key === undefined) return undefined;
  const prefix =
    kinds.visibilityOf(kinds.declarationOf(property)) === "protected" ? "protected " : "";
  const type = checkers.old.getTypeOfSymbol(property);
  const form = formOf(property);
  if (form === "an accessor") return `${prefix}get ${key}(): ${printer.type(type)} ${UNFINISHED}`;
  if (form === "a property") {
    const value = samples.old.declared(type, "initial");
    return `${prefix}${isReadonly(property) ? "readonly " : ""}${key} = ${value};`;
  }
  const signatures = type.getNonNullableType().getCallSignatures();
  const heads = signatures.map((each) => {
    const head = prefix + key + printer.signature(each);
    return returnsThis(each) ? head.replace(/\): [^)]*$/, "): this") : head;
  });
  if (heads.length === 1) return `${heads.join("")} ${UNFINISHED}`;
  return `${heads.join(";\n")};\n${prefix}${key}(...args: any[]): any ${UNFINISHED}`;
}
