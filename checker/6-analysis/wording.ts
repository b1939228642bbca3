import { ts } from "../../base/compiler/typescript.js";
import { requestReaching } from "../3-surface/exports.js";
import type { LoadedVersion } from "../3-surface/loaded-version.js";
import { plainName } from "../4-changes/declarations.js";
import { UNRESOLVED } from "../5-probes/prover/collector.js";
import { CONTRIVANCES } from "../5-probes/prover/contrivance.js";
import type { Site } from "../5-probes/prover/site.js";
import type { EntryRequest } from "../entries/requests.js";
import type { Candidate, RawFinding } from "../raw-finding.js";
import type { Location } from "../result.js";
import { severityOf, traitsOf } from "../rules/catalog.js";
import { causesOf } from "./causes.js";
import { wasDeprecated } from "./deprecation.js";
import { excerpt, locate } from "./locate.js";
import { outcomeOf } from "./outcome.js";
import type { RootCause } from "./root-causes.js";

/** Turns what was found at a site into plain data for the user. */
export function toRawFinding(entry: RootCause, requests: readonly EntryRequest[]): RawFinding {
  const { site, rule, severity, witness } = entry;
  const { versions } = site.prover.context;
  const adder = augmentingRequest(versions.old, site, requests);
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
    entry: (adder ?? site.root.request).entry,
    otherEntries: [],
    symbol: site.symbol,
    message: sentence(entry),
    location: locationOf(site),
    before: isTelling ? before : null,
    after: isTelling ? after : null,
    witness: null,
    consumer: null,
    candidate,
    outcome: traitsOf(rule).scope === "name" ? "" : outcomeOf(entry),
    wasDeprecated: traitsOf(rule).isRemoval && wasDeprecated(site),
    causes: causesOf(entry),
    effects: entry.effects?.map((effect) => toRawFinding(effect, requests)),
    isUnresolved: entry.undecidedUse === UNRESOLVED,
  };
}

function sentence({ site, says, through, rule }: RootCause): string {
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
    site.contrived && severityOf(rule) === "breaking" && CONTRIVANCES[site.contrived],
  ].filter(Boolean);
  const recordUndecided =
    rule === "undecided" ? ", and no probe could tell whether that breaks anyone" : "";
  return `${subject} ${says}${recordUndecided}${remarks.length > 0 ? ` (${remarks.join("; ")})` : ""}`;
}

function locationOf({ cause, root, prover }: Site): Location {
  const { versions } = prover.context;
  const old = cause.old ?? cause.within;
  if (cause.new && versions.new.owns(cause.new)) return locate(versions.new, cause.new);
  if (!cause.new && old && versions.old.owns(old)) return locate(versions.old, old);
  // A change in a dependency is shown where the package passes it on.
  const entry = versions.new.program.getSourceFile(
    versions.new.project.typesOf(root.request) ?? "",
  );
  const places = [
    ...(root.new?.symbol.declarations ?? []),
    ...(root.new?.aliases ?? []),
    ...(entry?.statements ?? []),
  ];
  const place = places.find((node) => versions.new.owns(node));
  return place ? locate(versions.new, place) : { file: "package.json", line: 1 };
}

/** The entry that a consumer must import for a member that `declare module` adds to the site. */
function augmentingRequest(
  version: LoadedVersion,
  { cause, root }: Site,
  requests: readonly EntryRequest[],
): EntryRequest | undefined {
  const isAugmentation = (node: ts.Node): boolean =>
    ts.isModuleDeclaration(node) &&
    (ts.isStringLiteral(node.name) || Boolean(node.flags & ts.NodeFlags.GlobalAugmentation));
  const file = ts.findAncestor(cause.within, isAugmentation)?.getSourceFile();
  if (!file || !version.owns(file)) return undefined;
  const loaded = [root.request.specifier, root.setup].flatMap((specifier) =>
    specifier === undefined
      ? []
      : (version.project.typesOf({ specifier, mode: root.request.mode }) ?? []),
  );
  if (loaded.some((each) => version.project.reachedFrom(each).has(file.fileName))) return undefined;
  return requestReaching(
    version,
    requests.filter((request) => request.mode === root.request.mode),
    file,
  );
}
