import path from "node:path";
import { ts } from "../../base/compiler/typescript.js";
import { reasonOf } from "../../base/errors.js";
import { isJsonFile } from "../../base/files/extensions.js";
import { readText } from "../../base/files/text.js";
import { groupBy, listed } from "../../base/lists.js";
import { isNamedDeclaration } from "../3-surface/ambient.js";
import { loadModule, membersOf } from "../3-surface/bindings.js";
import type { LoadedVersion } from "../3-surface/loaded-version.js";
import type { Exemptions } from "../config/settings.js";
import { isExemptEntry } from "../entries/exempt.js";
import type { EntryRequest } from "../entries/requests.js";
import { type Extract, startExtractor } from "./extractor.js";

/**
 * An entry that has no `.api.md`, and why.
 *
 * @sealed
 */
export interface Omission {
  readonly entry: string;
  readonly reason: string;
}

export interface Review {
  /** The `.api.md` files, by name. */
  readonly pages: ReadonlyMap<string, string>;
  readonly omitted: readonly Omission[];
}

interface Reviewed {
  readonly request: EntryRequest;
  /** Its declaration file, relative to the package. */
  readonly types: string;
}

/** Writes a page for each declared entry. `scratch/package` holds a copy of the package. */
export async function review(
  version: LoadedVersion,
  requests: readonly EntryRequest[],
  exempt: Exemptions,
  scratch: string,
): Promise<Review> {
  const entries = entriesToReview(version, requests, exempt);
  if (entries.length === 0) {
    return { pages: new Map(), omitted: [{ entry: ".", reason: "it has no types" }] };
  }
  const extract = await startExtractor(
    scratch,
    entries.map(({ types }) => types),
    version.project.environment,
  );
  const pages = new Map<string, string>();
  const omitted: Omission[] = [];
  for (const entry of entries) {
    const outcome = pageOf(version, entry, extract, scratch);
    if ("reason" in outcome) omitted.push({ entry: entry.request.entry, ...outcome });
    else pages.set(fileNameOf(entry.request.entry, pages), outcome.page);
  }
  return { pages, omitted };
}

function entriesToReview(
  { project }: LoadedVersion,
  requests: readonly EntryRequest[],
  exempt: Exemptions,
): Reviewed[] {
  const { subject } = project;
  const declared = readText(path.join(subject.root, "package.json"));
  return (
    groupBy(
      requests.filter((request) => !request.deep),
      (request) => request.entry,
    )
      .flatMap((modes) =>
        modes
          .flatMap((request) => {
            const types = project.relative(project.typesOf(request) ?? "");
            return types === undefined || isJsonFile(types) ? [] : { request, types };
          })
          .slice(0, 1),
      )
      // An exempt wildcard such as `./internal/*` would bury the pages that matter.
      .filter(
        ({ request, types }) =>
          declared.includes(`"${request.entry}"`) ||
          request.entry === "." ||
          !isExemptEntry(subject, request.entry, types, exempt),
      )
  );
}

function pageOf(
  version: LoadedVersion,
  { request, types }: Reviewed,
  extract: Extract,
  scratch: string,
): { page: string } | { reason: string } {
  const module = loadModule(version, request);
  if (!module) return { reason: "it declares globals, and is no module" };
  if (module.assigned) return { reason: "API Extractor cannot describe `export =`" };
  let code: string;
  try {
    code = extract(types);
  } catch (error) {
    const [cause = ""] = reasonOf(error)
      .replaceAll(scratch, "")
      .replace(/^Internal Error: /, "")
      .replaceAll(/(?<! *\n)\n(?!\n)/g, " ")
      .split("\n");
    return {
      reason: `API Extractor failed: ${cause.replaceAll(/\S*\/node_modules\/|\/package\//g, "").replace(/\.$/, "")}`,
    };
  }
  const theirs = exportsIn(code);
  const ours = [...membersOf(version, module.whole)];
  const isPassedOn = (symbol: ts.Symbol): boolean =>
    theirs.has("*") && !symbol.declarations?.some((node) => version.owns(node));
  const missing = ours
    .filter(([name, { symbol }]) => !theirs.has(name) && !isPassedOn(symbol))
    .map(([name]) => name);
  if (missing.length > 0) return { reason: `API Extractor left out ${listed(missing.toSorted())}` };
  if (ours.length === 0) return { reason: "it exports nothing by name" };
  const fence = "`".repeat(Math.max(2, ...(code.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  const title = request.specifier.replaceAll(/[^\w@/.+~-]/g, "?");
  const intro = "`evenkeel report` writes this file with API Extractor. Do not edit it.";
  return { page: `# \`${title}\`\n\n${intro}\n\n${fence}ts\n${code}\n${fence}\n` };
}

/** The names that some declarations export; `*` for those of another package. */
function exportsIn(code: string): Set<string> {
  const { statements } = ts.createSourceFile("page.d.ts", code, ts.ScriptTarget.ESNext, true);
  const namesOf = (statement: ts.Statement): string[] => {
    if (ts.isExportAssignment(statement)) return ["default"];
    if (ts.isExportDeclaration(statement)) {
      const clause = statement.exportClause;
      if (!clause) return ["*"];
      return ts.isNamedExports(clause)
        ? clause.elements.map(({ name }) => name.text)
        : [clause.name.text];
    }
    const declarations: readonly ts.Node[] = ts.isVariableStatement(statement)
      ? statement.declarationList.declarations
      : [statement];
    return declarations
      .filter(isNamedDeclaration)
      .flatMap((node) =>
        ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export
          ? (node.name?.getText() ?? [])
          : [],
      );
  };
  return new Set(statements.flatMap(namesOf));
}

/** Distinct even where the file system ignores case. */
function fileNameOf(entry: string, taken: ReadonlyMap<string, string>): string {
  const stem =
    entry === "."
      ? "index"
      : entry
          .slice("./".length)
          .replaceAll("/", ".")
          .replaceAll(/[^\w.-]|^\./g, "_");
  const names = new Set([...taken.keys()].map((name) => name.toLowerCase()));
  let name = `${stem}.api.md`;
  for (let count = 2; names.has(name.toLowerCase()); count += 1) name = `${stem}-${count}.api.md`;
  return name;
}
