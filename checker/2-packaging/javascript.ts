import { isJavaScriptFile } from "../../base/files/extensions.js";
import { listed } from "../../base/lists.js";
import type { Package } from "../../base/packages/package.js";
import { isKnown, reportOf } from "../1-sources/frozen/restore.js";
import type { Exemptions } from "../config/settings.js";
import { hasExemptName } from "../entries/doc-comments.js";
import { isExemptEntry } from "../entries/exempt.js";
import { runtimeFile } from "../entries/loading.js";
import type { EntryRequest } from "../entries/requests.js";
import { type Pair, mapPair, whole } from "../pair.js";
import { NEW_MODULE_BUILD, type RawFinding, rawFinding, removalOf } from "../raw-finding.js";
import { type LostMember, type Member, lostMemberFinder } from "./classes/compare.js";
import type { ResolvedEntry } from "./entries.js";
import {
  type JavaScriptExports,
  hasModuleSyntax,
  isTranspiled,
  javaScriptExports,
} from "./javascript-exports.js";
import { entryRoutes } from "./loading/routes.js";

/**
 * Says whether both versions declare a name as a value, or a member of the class of that name, and
 * if so, whether it is exempt.
 */
export type Declared = (
  request: EntryRequest,
  name: string,
  member?: Member,
) => "stable" | "exempt" | undefined;

/** The JavaScript behind one request in both versions, for some platform. */
interface Build {
  readonly packages: Pair<Package>;
  readonly exempt: Exemptions;
  readonly declared: Declared;
  readonly request: EntryRequest;
  readonly isTyped: boolean;
  readonly files: Pair<string>;
  readonly isBundled: boolean;
}

/**
 * Reports the names that the old JavaScript exported and the new does not. Where the entry has
 * types, only names that are still declared count: the others are private, or reported already.
 */
export function compareJavaScript(
  packages: Pair<Package>,
  requests: readonly ResolvedEntry[],
  exempt: Exemptions,
  declared: Declared,
): { findings: RawFinding[]; unchecked: string[] } {
  const hasTypes = requests.some((each) => each.old.types);
  const lostMembers = hasTypes ? lostMemberFinder(packages) : () => [];
  const unsure = new Set<string>();
  const findings = requests.flatMap((resolved) => {
    const { request } = resolved;
    const files = scriptsOf(mapPair(resolved, ({ runtime }) => runtime));
    const isTyped = resolved.old.types !== undefined;
    // In a typed package, a file without declarations is a bundle or a build in another format.
    if (!isTyped && request.deep && hasTypes) return [];
    const common = { packages, exempt, declared, request, isTyped };
    const isRecorded = files && isKnown(packages.old, files.old);
    const main = isRecorded ? [{ ...common, files, isBundled: false }] : [];
    const others = otherBuilds(packages, request, files).map((each) => ({ ...common, ...each }));
    const members = (isTyped ? main : []).flatMap((build) =>
      removedMembers(build, lostMembers(build.files)),
    );
    for (const { found, isSure } of members) if (!isSure && !found.waived) unsure.add(found.symbol);
    return [
      ...[...main, ...others].flatMap((build) => [...lostNames(build), ...lostDefault(build)]),
      ...(isTyped ? [] : main.flatMap(addedNames)),
      ...members.flatMap(({ found, isSure }) => (isSure ? found : [])),
    ];
  });
  const gap = `whether the JavaScript still has ${listed([...unsure], 2)}, which its class no longer defines`;
  return { findings, unchecked: unsure.size > 0 ? [gap] : [] };
}

function scriptsOf(files: Pair<string | undefined>): Pair<string> | undefined {
  return whole(mapPair(files, (file) => (file && isJavaScriptFile(file) ? file : undefined)));
}

/** What bundlers, and a Node that takes `module-sync`, get in place of the usual files. */
function otherBuilds(
  packages: Pair<Package>,
  request: EntryRequest,
  usual: Pair<string> | undefined,
): Pick<Build, "files" | "isBundled">[] {
  if (request.deep) return [];
  const routes = mapPair(packages, (subject) => entryRoutes(subject, [request]));
  const seen = new Set([JSON.stringify(usual)]);
  return routes.old.flatMap(({ id, platform }) => {
    const targets = mapPair(routes, (all, age) => {
      const target = all.find((route) => route.id === id)?.target;
      return target?.is === "file" && isKnown(packages[age], target.file) ? target.file : undefined;
    });
    const files = scriptsOf(targets);
    if (!files || seen.has(JSON.stringify(files))) return [];
    seen.add(JSON.stringify(files));
    return { files, isBundled: platform.versions === undefined };
  });
}

function exportsOf({ packages, request, files, isBundled }: Build): Pair<JavaScriptExports> {
  const byNode = request.mode === "import" && !isBundled;
  return mapPair(files, (file, age) => javaScriptExports(packages[age], file, byNode));
}

function lostNames(build: Build): RawFinding[] {
  const { request, isTyped, declared } = build;
  const exports = exportsOf(build);
  const isLost = (name: string): boolean =>
    !exports.new.names.has(name) &&
    !exports.new.mayHave(name) &&
    !(name === "default" && losesDefault(build));
  return [...exports.old.names].filter(isLost).flatMap((name) => {
    const state = isTyped ? declared(request, name) : "stable";
    return state ? removal(build, name, state === "exempt") : [];
  });
}

function removal(build: Build, name: string, isExempt: boolean): RawFinding {
  const says = build.isTyped
    ? "is still declared, but the JavaScript no longer exports it"
    : "is no longer exported by the JavaScript";
  const removed = finding(build, "javascript-export-removed", name, says, isExempt);
  return { ...removed, causes: [removalOf(name)] };
}

function losesDefault(build: Build): boolean {
  const { packages, request, files, isBundled } = build;
  if (request.mode !== "import" || hasModuleSyntax(packages.old, files.old)) return false;
  const exports = exportsOf(build);
  if (exports.new.names.has("default") || exports.new.mayHave("default")) return false;
  if (!isBundled) return true;
  const report = reportOf(packages.old);
  if (!report) return !isTranspiled(packages.old, files.old);
  return report.loading !== undefined && !report.scripts[files.old]?.transpiled;
}

function lostDefault(build: Build): RawFinding[] {
  if (!losesDefault(build)) return [];
  const { packages, request, isTyped, files, declared } = build;
  const wasNamed = isTyped && exportsOf(build).old.names.has("default");
  const state = wasNamed ? declared(request, "default") : undefined;
  const effects = !isTyped || state ? [removal(build, "default", state === "exempt")] : [];
  // An entry that has left CommonJS altogether is reported as that.
  const required = mapPair(packages, (each) => runtimeFile(each, { ...request, mode: "require" }));
  const isModuleOnly = request.deep || (required.old && (required.new ?? files.new) === files.new);
  if (effects.length === 0 && isModuleOnly) return [];
  const says = "can no longer be imported: CommonJS gave it, and the new ES module has none";
  const lost = finding(build, "default-import-lost", "default", says, state === "exempt");
  return [{ ...lost, causes: [NEW_MODULE_BUILD], effects }];
}

function addedNames(build: Build): RawFinding[] {
  const { packages, request, files } = build;
  const exports = exportsOf(build);
  const hadDefault = request.mode === "import" && !hasModuleSyntax(packages.old, files.old);
  return [...exports.new.names]
    .filter((name) => !exports.old.names.has(name) && !(hadDefault && name === "default"))
    .map((name) => finding(build, "export-added", name, "was added", false));
}

function removedMembers(
  build: Build,
  lost: readonly LostMember[],
): { found: RawFinding; isSure: boolean }[] {
  return lost.flatMap(({ owner, isSure, ...member }) => {
    const state = build.declared(build.request, owner, member);
    if (!state) return [];
    const isExempt = state === "exempt" || hasExemptName(member.name, build.exempt);
    const says = "is still declared, but the JavaScript no longer has it";
    const found = finding(
      build,
      "javascript-member-removed",
      `${owner}.${member.name}`,
      says,
      isExempt,
    );
    return {
      found: { ...found, causes: [`the removal of the member \`${member.name}\``] },
      isSure,
    };
  });
}

function finding(
  { packages, request: { entry }, files, exempt }: Build,
  rule: RawFinding["rule"],
  symbol: string,
  says: string,
  isExempt: boolean,
): RawFinding {
  const isWaived =
    isExempt ||
    hasExemptName(symbol, exempt) ||
    isExemptEntry(packages.old, entry, undefined, exempt);
  const details = { entry, symbol, waived: isWaived ? ("exempt" as const) : null };
  return rawFinding(rule, `${symbol} ${says}`, { file: files.new, line: 1 }, details);
}
