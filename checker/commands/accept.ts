import { EvenkeelError } from "../../base/errors.js";
import { relativePath } from "../../base/files/paths.js";
import { currentBranch, repositoryOf } from "../../base/git/work-tree.js";
import { listed } from "../../base/lists.js";
import { reportsOf } from "../1-sources/frozen/folders.js";
import { type SourcePackage, openSource } from "../1-sources/open.js";
import { type Change, fits, nameOf } from "../7-verdict/acceptances/patterns.js";
import { writeAcceptance } from "../7-verdict/acceptances/store.js";
import { isAcceptable, isBreak } from "../7-verdict/breaks.js";
import { worstFirst } from "../7-verdict/gate.js";
import { groupByCause } from "../7-verdict/grouping.js";
import type { Finding } from "../result.js";
import { type Session, inSession } from "../session.js";
import type { Outcome } from "./check-package.js";
import { type CheckOptions, checkPackages } from "./check.js";

/** The check to run, and which of its breaks to accept. */
export interface AcceptOptions extends Omit<CheckOptions, "release" | "nextVersion" | "base"> {
  /** Why the breaks are intended. */
  readonly reason: string;
  /** Accept only the breaks of these symbols, or of these entries. `*` matches any text. */
  readonly symbols?: readonly string[];
  /** In a workspace, accept only the breaks of this package. */
  readonly package?: string;
}

/**
 * What {@link accept} recorded.
 *
 * @sealed
 */
export interface AcceptResult {
  /** The files that were written, relative to `cwd`: one for each package that had breaks. */
  readonly files: readonly string[];
  /** The breaks, as a check gave them before they were accepted. */
  readonly accepted: readonly Finding[];
  /** Those of the check. */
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
  const { source = "." } = options;
  const reason = options.reason.trim();
  // A finding prints its command with "..." for the reason, which may be pasted as it is.
  if (/^[.…]*$/.test(reason)) {
    throw new EvenkeelError("Say why the breaks are intended, with --reason.");
  }
  const current = await openSource(source, session);
  if (current.folder === undefined) {
    throw new EvenkeelError(
      `Acceptances are kept in a package's own folder, and ${source} has none. Name it with --against.`,
    );
  }
  requirePackage(options.package, current.subjects);
  const { outcomes, result } = await checkPackages(session, options, { opened: current });
  const { comparisons, warnings } = result;
  const incomplete = comparisons.find((comparison) => comparison.incomplete)?.incomplete;
  if (incomplete) throw new EvenkeelError(incomplete.reason);
  const chosen = select(outcomes, options);
  const title = (await topicBranch(current.folder)) ?? reason;
  const files = outcomes.flatMap(({ subject: { home }, settings, judgements }) => {
    const changes = judgements.flatMap((judgement) => judgement.changes);
    const own = changes.filter((change) => chosen.has(change));
    if (home === undefined || own.length === 0) return [];
    return writeAcceptance(reportsOf(home, settings), title, reason, own);
  });
  const accepted = worstFirst(
    outcomes
      .flatMap(({ judgements }) => judgements)
      .flatMap(({ changes }) => groupByCause(changes.filter((change) => chosen.has(change))))
      .map(({ finding }) => finding),
  );
  return { files: files.map((file) => relativePath(session.cwd, file)), accepted, warnings };
}

function requirePackage(name: string | undefined, subjects: readonly SourcePackage[]): void {
  const names = subjects.map(({ manifest }) => manifest.name);
  if (name === undefined || names.includes(name)) return;
  throw new EvenkeelError(`There is no public package ${name} here. Choose from ${listed(names)}.`);
}

/** The symbol of a finding chooses all that the finding stands for. */
function select(
  outcomes: readonly Outcome[],
  { symbols = [], package: name }: AcceptOptions,
): Set<Change> {
  const groups = outcomes
    .filter(({ subject }) => name === undefined || subject.manifest.name === name)
    .flatMap(({ judgements, settings }) =>
      judgements
        .flatMap(({ changes }) => groupByCause(changes))
        .filter(({ finding }) => isBreak(finding, settings.strict) && isAcceptable(finding)),
    );
  const chosenBy = (symbol: string): Change[] => {
    const isNamed = ({ finding, effects = [] }: Change): boolean =>
      fits(symbol, nameOf(finding)) || effects.some(isNamed);
    const found = groups.flatMap(({ finding, changes }) =>
      fits(symbol, nameOf(finding)) ? changes : changes.filter(isNamed),
    );
    if (found.length > 0) return found;
    const names = [...new Set(groups.map(({ finding }) => nameOf(finding)))];
    const others =
      names.length > 0 ? `There are breaks in ${listed(names)}.` : "There is none to accept.";
    throw new EvenkeelError(`No break matches the symbol ${symbol}. ${others}`);
  };
  return new Set(
    symbols.length > 0 ? symbols.flatMap(chosenBy) : groups.flatMap(({ changes }) => changes),
  );
}

async function topicBranch(folder: string): Promise<string | undefined> {
  const repository = repositoryOf(folder);
  const branch = repository ? await currentBranch(repository) : "";
  return ["", "main", "master"].includes(branch) ? undefined : branch;
}
