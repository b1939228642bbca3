import { ts } from "../../base/compiler/typescript.js";
import type { LoadedVersion } from "../3-surface/loaded-version.js";
import { declarationOf, symbolKeyOf, visibilityOf } from "../3-surface/types.js";
import { type Pair, mapPair, whole } from "../pair.js";

/** A property of a type in either version, or in both. */
export interface MemberPair extends Pair<ts.Symbol | undefined> {
  readonly key: string;
}

/** Pairs the properties of two types by name, private ones aside. */
export function pairMembers(versions: Pair<LoadedVersion>, types: Pair<ts.Type>): MemberPair[] {
  const tables = mapPair(types, (type, age) => {
    const visible = versions[age].checker
      .getPropertiesOfType(type)
      .filter((property) => !(property.flags & ts.SymbolFlags.Prototype))
      .filter((property) => visibilityOf(declarationOf(property)) !== "private");
    return new Map(visible.map((property) => [keyOf(property), property]));
  });
  const members = [...new Set([...tables.old.keys(), ...tables.new.keys()])].map((key) => ({
    key,
    old: tables.old.get(key),
    new: tables.new.get(key),
  }));
  return withRenamedSymbols(members, versions.new);
}

/** The name of a symbol-keyed property ends in a number that differs between two compilers. */
function keyOf(property: ts.Symbol): string {
  const isWellKnown = symbolKeyOf(property)?.getText().startsWith("Symbol.");
  return property.name.replace(/^__@(.*?)(?:\$\d+)?@\d+$/, isWellKnown ? "[Symbol.$1]" : "[$1]");
}

/** Pairs a lone symbol key that went with a lone one that came, as when a brand is renamed. */
function withRenamedSymbols(members: MemberPair[], version: LoadedVersion): MemberPair[] {
  const isSymbolKeyed = (property: ts.Symbol | undefined): boolean =>
    property !== undefined &&
    property.name.startsWith("__@") &&
    !keyOf(property).startsWith("[Symbol.");
  const [gone, ...otherGone] = members.filter((each) => !each.new && isSymbolKeyed(each.old));
  const [come, ...otherCome] = members.filter((each) => !each.old && isSymbolKeyed(each.new));
  if (!gone || !come || otherGone.length + otherCome.length > 0) return members;
  const keys = whole({
    old: gone.old && symbolKeyOf(gone.old),
    new: come.new && symbolKeyOf(come.new),
  });
  if (keys && isStillAbout(keys, version)) return members;
  const others = members.filter((each) => each !== gone && each !== come);
  return [...others, { key: gone.key, old: gone.old, new: come.new }];
}

/** Whether the old symbol is where the new one is used or declared. If so, it was not renamed. */
function isStillAbout(keys: Pair<ts.Expression>, version: LoadedVersion): boolean {
  const { checker } = version;
  const name = (ts.isPropertyAccessExpression(keys.old) ? keys.old.name : keys.old).getText();
  if (ts.isPropertyAccessExpression(keys.new)) {
    return checker.getTypeAtLocation(keys.new.expression).getProperty(name) !== undefined;
  }
  const places = [keys.new, declarationOf(version.symbolAt(keys.new))];
  return places.some((place) => checker.resolveName(name, place, ts.SymbolFlags.Value, true));
}
