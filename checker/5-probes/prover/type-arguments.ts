import { ts } from "../../../base/compiler/typescript.js";
import { type Pair, mapPair, zip } from "../../pair.js";
import type { ProbeCode } from "../code/snippets.js";
import { Chooser, type Pick } from "./chooser.js";
import { editedKeys, hintsIn } from "./hints.js";
import type { Site } from "./site.js";

const PLAIN_COUNT = 2;
const COMPUTED_COUNT = 24;

/** A list of arguments, from which the types that the compiler makes of them can be compared. */
export type TypeArguments = readonly ProbeCode[];

export function written(list: TypeArguments): ProbeCode {
  return list.length > 0 ? `<${list.join(", ")}>` : "";
}

/**
 * Concrete arguments for some type parameters of the old version.
 * `users` are the declarations that the parameters belong to.
 */
export function* typeArgumentsFor(
  site: Site,
  parameters: readonly ts.TypeParameter[],
  users: Pair<readonly ts.Node[]> = { old: [], new: [] },
): Generator<TypeArguments> {
  const { prover } = site;
  const { versions } = prover.context;
  const before = hintsIn(versions.old, users.old, (node, unknowns) =>
    prover.printer.node(node, new Map(unknowns.map((symbol) => [symbol, "string"]))),
  );
  const after = hintsIn(versions.new, users.new, (node) =>
    node.getText().replaceAll(/\p{Cc}+/gu, " "),
  );
  // What only one version tests for is the likeliest to tell them apart.
  const shared = before.tested.filter((hint) => after.tested.includes(hint));
  const distinct = [...after.tested, ...before.tested].filter((hint) => !shared.includes(hint));
  const hints = [...new Set([...distinct, ...shared])].slice(0, COMPUTED_COUNT / 2);
  const edits = (zip(users) ?? []).flatMap((nodes) => prover.declarations.editsBehind(nodes) ?? []);
  const chooser = new Chooser(site, parameters, {
    hints,
    keys: editedKeys(edits),
  });
  const count = before.computes || after.computes ? COMPUTED_COUNT : PLAIN_COUNT;
  const picks: Pick[] = [() => 0, () => -1];
  for (let round = 1; round < count; round += 1) picks.push(() => round);
  for (let round = 1; round < count / 4 && parameters.length > 1; round += 1) {
    picks.push(
      ...parameters.slice(0, 3).map(
        (_, varied): Pick =>
          (index) =>
            index === varied ? round : 0,
      ),
    );
  }
  const lists = mapPair(users, (nodes) => nodes.flatMap(parametersOf).join());
  const least = lists.old === lists.new ? 1 : 3;
  const seen = new Set<string>();
  for (const [round, pick] of picks.entries()) {
    // The first list is always tried, and so are the bounds and one more where the parameters changed.
    if (!prover.context.budget.remains(site) && round >= least) return;
    const list = chooser.choose(pick);
    if (!seen.has(list.join()) && (round === 0 || !list.includes("never"))) yield list;
    seen.add(list.join());
  }
}

/** For each of the first type parameters, two lists that differ only in it: a sample, and its bound. */
export function narrowAndWide(
  site: Site,
  nodes: readonly ts.TypeParameterDeclaration[],
): TypeArguments[][] {
  const parameters = nodes
    .map((node) => site.prover.checkers.old.getTypeAtLocation(node))
    .filter((type) => type.isTypeParameter());
  const chooser = new Chooser(site, parameters, { hints: [], keys: [] });
  return parameters
    .slice(0, 3)
    .map((_, varied) => [
      chooser.choose(() => 0),
      chooser.choose((index) => (index === varied ? -1 : 0)),
    ]);
}

function parametersOf(node: ts.Node): string[] {
  const isGeneric =
    ts.isFunctionLike(node) ||
    ts.isClassLike(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node);
  return (isGeneric ? (node.typeParameters ?? []) : []).map((each) => each.getText());
}
