import fs from "node:fs";
import path from "node:path";
import semver from "semver";
import { type CheckOptions, checkIn } from "../check.js";
import { EvenkeelError } from "../errors.js";
import { groupBy, listed } from "../lists.js";
import { acceptanceFolder } from "../reports/folders.js";
import type { Finding } from "../result.js";
import { type Session, inSession } from "../session.js";
import { digest } from "../sources/cache.js";
import { relativePath, repositoryOf } from "../sources/disk.js";
import { currentBranch } from "../sources/git.js";
import { openSource } from "../sources/open.js";
import { type Pattern, baselineName, byEntry, fits, literal } from "./store.js";

export interface AcceptOptions extends Omit<CheckOptions, "release"> {
  /** Why the breaks are intended. */
  readonly reason: string;
  /** Accept only the breaks of these symbols, or of these entries. `*` matches any text. */
  readonly symbols?: readonly string[];
  /** In a workspace, accept only the breaks of this package. */
  readonly package?: string;
}

export interface AcceptResult {
  /** The files that were written, relative to `cwd`: one for each package that had breaks. */
  readonly files: readonly string[];
  readonly accepted: readonly Finding[];
  readonly warnings: readonly string[];
}

/**
 * Records the package's current breaks as intended, so that later checks pass them.
 * With `strict`, risky findings are accepted too.
 *
 * @throws {@link EvenkeelError} if the check cannot be done in full, or a symbol has no break.
 */
export function accept(options: AcceptOptions): Promise<AcceptResult> {
  return inSession(options, (session) => acceptIn(session, options));
}

export async function acceptIn(session: Session, options: AcceptOptions): Promise<AcceptResult> {
  const { reason, source = "." } = options;
  if (reason.trim() === "") {
    throw new EvenkeelError("Say why the breaks are intended, with --reason.");
  }
  const current = await openSource(source, session);
  if (current.folder === undefined) {
    throw new EvenkeelError(
      `Acceptances are kept in a package's own folder, and ${source} has none.`,
    );
  }
  const result = await checkIn(session, options, current);
  const incomplete = result.comparisons.find((comparison) => comparison.incomplete)?.incomplete;
  if (incomplete) throw new EvenkeelError(incomplete.reason);
  const accepted = select(result.findings, options);
  const repository = repositoryOf(current.folder);
  const branch = repository ? await currentBranch(repository) : "";
  const files = current.subjects.flatMap(({ manifest, home = "" }) => {
    const own = accepted.filter((finding) => finding.package === manifest.name);
    const baselineOf = (finding: Finding): string => baselineName(finding.baseline);
    const [baseline] = semver.rsort(own.map(baselineOf));
    return baseline === undefined
      ? []
      : write(path.join(acceptanceFolder(home), baseline), branch, reason, own);
  });
  return {
    files: files.map((file) => relativePath(session.cwd, file)),
    accepted,
    warnings: result.warnings,
  };
}

function select(
  findings: readonly Finding[],
  { symbols = [], strict, package: name }: AcceptOptions,
): Finding[] {
  const fails = ({ severity }: Finding): boolean =>
    severity === "breaking" || (severity === "risky" && strict === true);
  const open = findings.filter(
    (each) => !each.waived && fails(each) && each.rule !== "lockstep-mismatch",
  );
  const candidates = open.filter((each) => name === undefined || each.package === name);
  const nameOf = (finding: Finding): string => finding.symbol || finding.entry;
  const unmatched = symbols.find(
    (symbol) => !candidates.some((each) => fits(symbol, nameOf(each))),
  );
  if (unmatched !== undefined) {
    const names = [...new Set(candidates.map(nameOf))];
    const others =
      names.length > 0 ? `There are breaks in ${listed(names)}.` : "There is none to accept.";
    throw new EvenkeelError(`No break matches the symbol ${unmatched}. ${others}`);
  }
  return candidates.filter(
    (each) => symbols.length === 0 || symbols.some((symbol) => fits(symbol, nameOf(each))),
  );
}

/** The name ends in a hash of the content, so the files of two pull requests never conflict. */
function write(
  folder: string,
  branch: string,
  reason: string,
  findings: readonly Finding[],
): string {
  const patternOf = ({ rule, symbol, entry }: Finding): Pattern => ({
    rule,
    symbol: literal(symbol),
    entry: literal(entry),
  });
  const breaks = groupBy(findings.flatMap(byEntry).map(patternOf), (pattern) =>
    JSON.stringify(pattern),
  ).map(([first]) => first);
  const text = `${JSON.stringify({ format: 1, reason: reason.trim(), breaks }, null, 2)}\n`;
  const title = /^(?:main|master|)$/.test(branch) ? reason : branch;
  const words = title.toLowerCase().match(/[a-z\d]+/g) ?? [];
  const file = path.join(
    folder,
    `${[words.join("-").slice(0, 40).replace(/-$/, "") || "accepted", digest(text).slice(0, 6)].join("-")}.json`,
  );
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(file, text);
  return file;
}
