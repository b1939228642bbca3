// Writes the tests by which a consumer tells the variants of a union apart.

import { ts } from "../../base/compiler/typescript.js";
import * as kinds from "../3-surface/types.js";
import type { Types } from "../4-changes/equality.js";
import { discriminantOf, propertyType } from "../4-changes/unions.js";
import { type ProbeCode, member, quote } from "./code/snippets.js";
import { type Site, type ValueSource, derive } from "./prover/site.js";
import { guarded, named } from "./read.js";

/** The value, in a place where the compiler knows it to be one member of its union. */
export function narrow(
  site: Site,
  types: Types,
  variant: ts.Type,
  given: ValueSource,
): ValueSource | undefined {
  const { prover } = site;
  const source = named(site, given, "value");
  const isCommon = kinds
    .partsOf(types.old)
    .every((part) => kinds.intersectedOf(part).includes(variant));
  if (isCommon) return source;
  const condition = conditionFor(site, types.old, variant, source);
  if (condition !== undefined) return guarded(source, condition);
  const value = source.expression;
  const key = variant.getProperties().find((property) => !kinds.isOptional(property))?.name;
  const shapes = [key && `{ ${quote(key)}: unknown }`, prover.printer.type(variant)];
  const casts = shapes.flatMap((shape) =>
    shape ? derive(source, `(${value} as Extract<typeof ${value}, ${shape}>)`) : [],
  );
  // A cast that matches nothing in the new version would fail by itself.
  const stillMatches = (cast: ValueSource): boolean =>
    !((prover.observe(cast).type("new")?.flags ?? 0) & ts.TypeFlags.Never);
  return casts.find((cast) => isNarrowed(site, cast, variant) && stillMatches(cast));
}

/** The value where it is none of the other objects, as in an `else`. A new variant ends up there too. */
export function eliminate(
  site: Site,
  types: Types,
  variant: ts.Type,
  given: ValueSource,
): ValueSource | undefined {
  const source = named(site, given, "value");
  const parts = kinds.partsOf(types.old);
  const others = parts.filter((part) => part !== variant && kinds.hasMembers(part));
  const conditions = others.flatMap((other) => conditionFor(site, types.old, other, source) ?? []);
  const tests = conditions.map((condition) => `!(${condition})`);
  if (parts.some(kinds.isNullish)) tests.unshift(source.expression);
  const rest = conditions.length > 0 ? guarded(source, tests.join(" && ")) : undefined;
  return rest && isNarrowed(site, rest, variant) ? rest : undefined;
}

function conditionFor(
  site: Site,
  union: ts.Type,
  variant: ts.Type,
  source: ValueSource,
): ProbeCode | undefined {
  return conditionsFor(site, union, variant, source.expression).find((condition) =>
    isNarrowed(site, guarded(source, condition), variant),
  );
}

function isNarrowed({ prover }: Site, source: ValueSource, variant: ts.Type): boolean {
  const trial = prover.observe(source);
  const type = !trial.isLong && trial.valid ? trial.type("old") : undefined;
  if (!type || type.isUnion()) return false;
  return (
    type === variant ||
    kinds.intersectedOf(type).includes(variant) ||
    prover.checkers.old.typeToString(type) === prover.checkers.old.typeToString(variant)
  );
}

function conditionsFor(
  site: Site,
  union: ts.Type,
  variant: ts.Type,
  value: ProbeCode,
): ProbeCode[] {
  const { checkers, samples } = site.prover;
  const others = kinds.partsOf(union).filter((part) => part !== variant && !kinds.isNullish(part));
  const isNullable = kinds.partsOf(union).some(kinds.isNullish);
  if (others.length === 0) return [value];
  const isObject = `${isNullable ? `${value} && ` : ""}typeof ${value} === "object"`;
  const onlyObjects = others.every(kinds.hasMembers) && !isNullable;
  const ifObject = (condition: ProbeCode): ProbeCode =>
    onlyObjects ? condition : `${isObject} && ${condition}`;
  const tag = discriminantOf(checkers.old, union);
  const tagType = tag === undefined ? undefined : propertyType(checkers.old, variant, tag);
  const ownKeys = variant
    .getProperties()
    .filter(
      ({ name }) => !name.startsWith("__@") && others.every((other) => !other.getProperty(name)),
    );
  return [
    ...(tag !== undefined && tagType
      ? [ifObject(`${value}${member(tag)} === ${samples.old.typical(tagType, tag)}`)]
      : []),
    `typeof ${value} === "function"`,
    isObject,
    `Array.isArray(${value})`,
    ...(kinds.standardName(variant) === "Promise" ? [`${value} instanceof Promise`] : []),
    ...ownKeys.slice(0, 2).map(({ name }) => ifObject(`${quote(name)} in ${value}`)),
    ifObject(`!Array.isArray(${value})`),
    ifObject(`!(${value} instanceof Promise)`),
  ];
}
