import { ts } from "../../base/compiler/typescript.js";
import { viewReaching } from "../3-surface/exports.js";
import type { Side } from "../3-surface/loaded-version.js";
import { plainName } from "../4-changes/declarations.js";
import type { Site } from "../5-probes/prover/site.js";
import type { View } from "../entries/requests.js";
import type { Candidate, Draft } from "../raw-finding.js";
import type { Location } from "../result.js";
import { excerpt, locate } from "./locate.js";
import type { Rooted } from "./root-causes.js";

/** Turns what was found at a site into plain data for the user. */
export function toDraft(entry: Rooted, views: readonly View[]): Draft {
  const { site, rule, severity, witness } = entry;
  const { sides } = site.prover.comparison;
  const adder = augmentingView(sides.old, site, views);
  const [before, after] = [excerpt(site.cause.old), excerpt(site.cause.new)];
  const isTelling =
    before !== after && (!site.cause.old || before !== null) && (!site.cause.new || after !== null);
  const candidate: Candidate | undefined = witness && {
    code: (adder ? `import ${JSON.stringify(adder.specifier)};\n` : "") + witness.probe.text,
    mode: witness.mode,
    specifiers: [...witness.probe.specifiers, ...(adder ? [adder.specifier] : [])],
  };
  return {
    rule,
    severity,
    waived: site.exempt ? "exempt" : null,
    entry: (adder ?? site.root.view).entry,
    otherEntries: [],
    symbol: site.symbol,
    message: sentence(entry),
    location: locationOf(site),
    before: isTelling ? before : null,
    after: isTelling ? after : null,
    witness: null,
    candidate,
  };
}

function sentence({ site, says, through, rule }: Rooted): string {
  const inward = site.steps.toReversed();
  const steps =
    inward.length > 4
      ? `${inward.slice(0, 2).join(" of ")}, deep in ${site.steps[0]},`
      : inward.join(" of ");
  const subject = steps === "" ? site.symbol : `${site.symbol}: ${steps}`;
  const symbol = (site.root.old ?? site.root.new)?.symbol;
  const declared =
    symbol && !symbol.declarations?.some(ts.isSourceFile) ? plainName(symbol) : "default";
  const isDefault = (site.root.path[0] ?? "default") === "default" && site.root.path.length < 2;
  const remarks = [
    isDefault && declared !== "default" && `declared as \`${declared}\``,
    site.hidden !== undefined && `in \`${site.hidden}\`, which is not exported`,
    through &&
      ![site.hidden, declared].includes(plainName(through)) &&
      `through a change to \`${plainName(through)}\``,
  ].filter(Boolean);
  const doubt = rule === "undecided" ? ", and no probe could tell whether that breaks anyone" : "";
  return `${subject} ${says}${doubt}${remarks.length > 0 ? ` (${remarks.join("; ")})` : ""}`;
}

function locationOf({ cause, root, prover }: Site): Location {
  const { sides } = prover.comparison;
  const old = cause.old ?? cause.within;
  if (cause.new && sides.new.owns(cause.new)) return locate(sides.new, cause.new);
  if (!cause.new && old && sides.old.owns(old)) return locate(sides.old, old);
  // A change in a dependency is shown where the package passes it on.
  const entry = sides.new.program.getSourceFile(sides.new.project.typesOf(root.view) ?? "");
  const places = [
    ...(root.new?.symbol.declarations ?? []),
    ...(root.new?.aliases ?? []),
    ...(entry?.statements ?? []),
  ];
  const place = places.find((node) => sides.new.owns(node));
  return place ? locate(sides.new, place) : { file: "package.json", line: 1 };
}

/** The entry that a consumer must import for a member that `declare module` adds to the site. */
function augmentingView(
  side: Side,
  { cause, root }: Site,
  views: readonly View[],
): View | undefined {
  const isAugmentation = (node: ts.Node): boolean =>
    ts.isModuleDeclaration(node) &&
    (ts.isStringLiteral(node.name) || Boolean(node.flags & ts.NodeFlags.GlobalAugmentation));
  const file = ts.findAncestor(cause.within, isAugmentation)?.getSourceFile();
  if (!file || !side.owns(file)) return undefined;
  const loaded = [root.view.specifier, root.setup].flatMap((specifier) =>
    specifier === undefined
      ? []
      : (side.project.typesOf({ specifier, mode: root.view.mode }) ?? []),
  );
  if (loaded.some((each) => side.project.reachedFrom(each).has(file.fileName))) return undefined;
  return viewReaching(
    side,
    views.filter((view) => view.mode === root.view.mode),
    file,
  );
}
