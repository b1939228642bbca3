import { relativePath } from "../../base/files/paths.js";
import { inSession } from "../../checker/internal.js";
import { openProject } from "../engine/migrate.js";
import { fromFor, migrationsOf } from "../engine/migrations/selection.js";
import { chainOf } from "../engine/migrations/shipped.js";
import { resultOf } from "../engine/running/outcome.js";
import { type MigrationPlan, planMigrations } from "../engine/running/plan.js";
import { requireCommitted } from "../engine/writing/committed.js";
import { affectedUsesOf } from "./comparison.js";
import { errorsBefore, errorsForeseen } from "./compiler-errors.js";
import { type Evidence, assess } from "./impact.js";
import { type UpgradeJob, type UpgradeOptions, planJob, requireNotAborted } from "./job.js";
import { raiseRanges } from "./manifests.js";
import type { UpgradeResult } from "./result.js";
import { type InstallOutcome, transact, withUnrunScripts } from "./transaction.js";

/**
 * Takes a project to a newer version of a dependency: finds what that does to its code, runs the
 * migrations that the package ships, installs, and verifies. Prints nothing.
 *
 * @throws {@link EvenkeelError} if it is refused, fails or is aborted. The project is then as it was.
 */
export async function upgrade(options: UpgradeOptions): Promise<UpgradeResult> {
  const { tree, cwd } = await openProject(options);
  return inSession({ cwd, onProgress: options.onProgress }, async (session) =>
    carryOut(await planJob(options, session, tree)),
  );
}

async function carryOut(job: UpgradeJob): Promise<UpgradeResult> {
  const { options, tree, steps } = job;
  requireNotAborted(job);
  const plan = await planAll(job);
  const { pins, tarballs } = raiseRanges(steps, tree);
  const changes = [...tree.changes(), ...tarballs];
  const writes = !options.dryRun && steps.length > 0;
  if (writes && !options.force) await requireCommitted(tree.root, changes, []);
  const affected = await affectedUsesOf(job);
  const before = errorsBefore(job);
  requireNotAborted(job);
  const outcome: InstallOutcome = writes
    ? await transact(job, [...changes, ...plan.record], pins)
    : { after: await errorsForeseen(job), failure: null };
  return report(job, plan, { affected, before, ...outcome });
}

/** The migrations of all packages that move, as one plan. */
function planAll({ options, tree, cwd, paths, steps }: UpgradeJob): Promise<MigrationPlan> {
  const [own = [], ...others] = steps.map(({ name, old, new: { root, manifest } }) =>
    chainOf(migrationsOf(name, root, manifest.version), old.manifest.version, manifest.version),
  );
  const [main] = steps;
  return planMigrations({
    tree,
    cwd,
    paths,
    migrations: [...own, ...others.flat()],
    from: main && fromFor(own, main.old.manifest.version),
    // These frozen reports would be taken for those of any package that is migrated.
    reportHomes: main && others.flat().length === 0 ? [main.new.root] : [],
    allowScripts: options.allowScripts,
    onProgress: options.onProgress,
  });
}

async function report(
  job: UpgradeJob,
  plan: MigrationPlan,
  { failure, ...evidence }: InstallOutcome & Pick<Evidence, "affected" | "before">,
): Promise<UpgradeResult> {
  const { options, session, tree, cwd, steps } = job;
  const preview = await resultOf(plan, true);
  const result = options.dryRun ? preview : await resultOf(plan, false);
  const { manual } = preview;
  const { impact, cautions, errors } = await assess({ ...evidence, tree, cwd, manual });
  const isAutomatic = impact.every(({ status }) => status === "automatic");
  const unrun = withUnrunScripts(job, "new").map(
    (name) => `${name} has an install script, which only runs with --allow-scripts.`,
  );
  return {
    ...result,
    ok: isAutomatic && errors.length + result.skipped.length === 0 && failure === null,
    moves: steps.map((step) => ({
      package: step.name,
      from: step.old.manifest.version,
      to: step.new.manifest.version,
    })),
    impact,
    cautions,
    typeErrors: errors.map(({ file, line, lineBefore, message }) => ({
      file: relativePath(cwd, file),
      line: options.dryRun ? lineBefore : line,
      message,
    })),
    failure,
    warnings: [...session.warnings, ...unrun],
  };
}
