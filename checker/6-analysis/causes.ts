// Names the causes that a finding may share with others. A cause is what one line of a changelog would say.

import { isStandard } from "../../base/compiler/standard-library.js";
import { ts } from "../../base/compiler/typescript.js";
import { packageOf } from "../../base/packages/names.js";
import { isNamedDeclaration } from "../3-surface/ambient.js";
import type { LoadedVersion } from "../3-surface/loaded-version.js";
import { plainName } from "../4-changes/declarations.js";
import { UNRESOLVED } from "../5-probes/prover/collector.js";
import { type Pair, mapPair, whole } from "../pair.js";
import { removalOf } from "../raw-finding.js";
import { traitsOf } from "../rules/catalog.js";
import { wholeOf } from "./locate.js";
import type { RootCause } from "./root-causes.js";

/** Phrases, the most telling first. */
export function causesOf({
  site,
  rule,
  says,
  through,
  severity,
  undecidedUse,
}: RootCause): string[] {
  if (severity === "compatible") return [];
  if (rule === "export-removed") return [removalOf(site.symbol)];
  const { versions } = site.prover.context;
  const nodes = mapPair(site.cause, (node) => node && wholeOf(node));
  const place = nodes.old ?? nodes.new;
  const { isRemoval } = traitsOf(rule);
  const edit = whole(nodes);
  const words = edit && mapPair(edit, wordsOf);
  const owner = place && ownerOf(place);
  const member = memberOf(site.symbol, site.steps);
  const isOneEdit = !isRemoval && owner && !through;
  const causes = [
    undecidedUse === UNRESOLVED && "that a type cannot be found",
    rule === "undecided" && owner && `the change to \`${owner}\``,
    ...(edit ? newNames(edit, versions).map((name) => `the new use of \`${name}\``) : []),
    through && `the change to \`${plainName(through)}\``,
    through && member && `the change to \`${plainName(through)}.${member}\``,
    ...[nodes.old, nodes.new].map(
      (node) => node && `the change to \`${pathOf(node, site.symbol)}\``,
    ),
    `the change to \`${site.symbol}\``,
    site.hidden !== undefined && `the change to \`${site.hidden}\``,
    member && `that each \`${member}\` ${says.replace(/^changed from `.*` to /, "became ")}`,
    !isRemoval &&
      site.steps.length > 2 &&
      `the same change to ${site.steps.toReversed().join(" of ")}`,
    isOneEdit && `one edit throughout \`${owner}\` (${words ? editOf(words) : says})`,
    place && dependencyOf(place, versions[nodes.old ? "old" : "new"]),
  ];
  return [...new Set(causes.filter((cause) => typeof cause === "string"))];
}

/** The name of the last member or export on the way to a site. */
function memberOf(symbol: string, steps: readonly string[]): string | undefined {
  const inSteps = steps.findLast((step) => step.startsWith("property "))?.split("`")[1];
  return inSteps ?? symbol.split(".").at(-1);
}

function pathOf(node: ts.Node, symbol: string): string {
  return [ownerOf(node) ?? [], nameOf(node) ?? symbol].flat().join(".");
}

function nameOf(node: ts.Node): string | undefined {
  if (ts.isConstructorDeclaration(node)) return "constructor";
  const isNamed = ts.isTypeElement(node) || ts.isClassElement(node) || ts.isEnumMember(node);
  const name = isNamed || isNamedDeclaration(node) ? node.name : undefined;
  return name?.getText().replace(/\$\d+$/, "");
}

/** The declarations around a member, as a dotted name. */
function ownerOf(node: ts.Node): string | undefined {
  const outer = ts.isSourceFile(node.parent) ? undefined : wholeOf(node.parent);
  if (!outer || ts.isVariableStatement(outer) || ts.isModuleDeclaration(outer)) return undefined;
  return [ownerOf(outer) ?? [], nameOf(outer) ?? []].flat().join(".") || undefined;
}

/** The types of the package that only the new declaration names, and the type parameters that it names more. */
function newNames(nodes: Pair<ts.Node>, versions: Pair<LoadedVersion>): string[] {
  const counts = mapPair(nodes, (root, age) => {
    const found = new Map<string, number>();
    const visit = (node: ts.Node): void => {
      const name = ts.isTypeReferenceNode(node) ? node.typeName : undefined;
      const symbol = name && versions[age].symbolAt(name);
      if (symbol && !isStandard(symbol.declarations?.[0])) {
        const isCounted = symbol.flags & ts.SymbolFlags.TypeParameter && symbol.name.length > 1;
        found.set(plainName(symbol), 1 + (isCounted ? (found.get(plainName(symbol)) ?? 0) : 0));
      }
      ts.forEachChild(node, visit);
    };
    visit(root);
    return found;
  });
  const added = [...counts.new].flatMap(([name, count]) =>
    count > (counts.old.get(name) ?? 0) ? name : [],
  );
  // A letter says less than a word, and may be a type parameter anywhere.
  return added.toSorted((a, b) => Number(a.length === 1) - Number(b.length === 1));
}

function wordsOf(node: ts.Node): string[] {
  const code = node.getText().replaceAll(/\/\*[^]*?\*\//g, "");
  return code.match(/[\w$]+|"[^"]*"|'[^']*'|[?|&]/g) ?? [];
}

/** The words that came and went. */
function editOf(words: Pair<readonly string[]>): string {
  const only = (first: readonly string[], second: readonly string[]): string => {
    const others = new Set(second);
    const text = [...new Set(first)].filter((word) => !others.has(word)).join(" ");
    return text.length > 60 ? `${text.slice(0, 60)}…` : text;
  };
  const [gained, lost] = [only(words.new, words.old), only(words.old, words.new)];
  const parts = [gained && `gains \`${gained}\``, lost && `loses \`${lost}\``];
  return parts.filter(Boolean).join(", ") || "reworded";
}

function dependencyOf(node: ts.Node, version: LoadedVersion): string | undefined {
  const { fileName } = node.getSourceFile();
  if (version.owns(node) || !version.declares(node)) return undefined;
  const name = packageOf(fileName.split("/node_modules/").at(-1) ?? "");
  return name && `the new version of \`${name}\``;
}
