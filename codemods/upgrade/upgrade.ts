import { checkIn } from "../../checker/check.js";
import { loadSettings } from "../../checker/config/load.js";
import { EvenkeelError } from "../../checker/errors.js";
import type { Finding } from "../../checker/result.js";
import { type Session, inSession } from "../../checker/session.js";
import { relativePath } from "../../checker/sources/disk.js";
import { published } from "../../checker/sources/open.js";
import { chainOf } from "../engine/library/shipped.js";
import { type WriteOptions, openProject } from "../engine/migrate.js";
import { type Plan, planMigrations, requireCommitted, resultOf } from "../engine/plan.js";
import { Configs } from "../engine/project/configs.js";
import { isWithin } from "../engine/project/root.js";
import { Tree } from "../engine/project/tree.js";
import { fromFor, migrationsOf } from "../engine/selection.js";
import { runCommand } from "./commands.js";
import { dependenciesIn, homesOf, packagesApart } from "./dependents.js";
import { assess } from "./impact.js";
import { Installer, installedVersion } from "./installer.js";
import { raiseRanges } from "./manifests.js";
import type { UpgradeResult } from "./result.js";
import { type Touch, findTouches } from "./touches.js";
import { transact } from "./transaction.js";
import { type Diagnosis, typeCheck } from "./type-check.js";
import { type Step, planSteps } from "./versions.js";

export interface UpgradeOptions extends WriteOptions {
  /** The dependency to upgrade. */
  readonly package: string;
  /** A version, a range or a tag. By default the newest release, or with `from`, the installed one. */
  readonly to?: string | undefined;
  /** The version that the code is written for, if another one is installed already. */
  readonly from?: string | undefined;
  /** A shell command that must pass afterwards, such as `npm test`. */
  readonly verify?: string | undefined;
  /** Keep the result although the install or `verify` failed. */
  readonly keep?: boolean | undefined;
  /** Stops the job, and puts back what it has changed. */
  readonly signal?: AbortSignal | undefined;
}

/**
 * Takes a project to a newer version of a dependency: finds what that does to its code, runs the
 * migrations that the package ships, installs, and verifies. Prints nothing.
 *
 * @throws {@link EvenkeelError} if it is refused, fails or is aborted. The project is then as it was.
 */
export async function upgrade(options: UpgradeOptions): Promise<UpgradeResult> {
  const { tree, cwd } = await openProject(options);
  return inSession({ cwd, onProgress: options.onProgress }, async (session) => {
    const homes = await homesOf(tree, cwd);
    session.progress(`Looking up ${options.package}`);
    const wish = {
      ...options,
      name: options.package,
      root: tree.root,
      dependencies: dependenciesIn(homes, tree),
    };
    const steps = await planSteps(wish, session);
    const apart = packagesApart(
      steps.map(({ name }) => name),
      homes,
      tree,
    );
    for (const home of apart) {
      session.warnings.add(
        `${relativePath(cwd, home)} has dependencies of its own, and is left as it is. Upgrade it from there.`,
      );
    }
    const own = new Tree(
      tree.root,
      tree.files.filter((file) => !apart.some((home) => isWithin(file, home))),
    );
    return carryOut({ options, session, tree: own, cwd, paths: homes.slice(0, 1), steps });
  });
}

interface Job {
  readonly options: UpgradeOptions;
  readonly session: Session;
  readonly tree: Tree;
  readonly cwd: string;
  readonly paths: readonly string[];
  readonly steps: readonly Step[];
}

async function carryOut(job: Job): Promise<UpgradeResult> {
  const { options, session, tree, cwd, paths, steps } = job;
  const isDryRun = options.dryRun ?? false;
  const plan = await planAll(job);
  const { pins, tarballs } = raiseRanges(steps, tree);
  const changes = [...tree.changes(), ...tarballs];
  if (!isDryRun && !options.force && steps.length > 0) {
    await requireCommitted(tree.root, changes, []);
  }

  const configs = new Configs(tree);
  const check = (of: Tree, standIns: readonly Step["old"][]): Diagnosis[] => {
    session.progress("Checking types");
    return steps.length > 0
      ? typeCheck({ tree: of, configs, paths, standIns, names: steps.map(({ name }) => name) })
      : [];
  };
  const original = new Tree(
    tree.root,
    job.tree.files.filter((file) => tree.original(file) !== undefined),
  );
  const touches = await touchesOf(job, original, configs);
  const before = check(
    original,
    steps.filter(({ isOldInstalled }) => !isOldInstalled).map(({ old }) => old),
  );
  let after = isDryRun
    ? check(
        tree,
        steps.map((step) => step.new),
      )
    : [];
  const verify = async (): Promise<void> => {
    after = check(tree, []);
    if (options.verify === undefined) return;
    session.progress(`Running ${options.verify}`);
    await runCommand([options.verify], { cwd, shell: true, signal: options.signal });
  };
  const former = steps
    .flatMap(({ dependencies }) => dependencies)
    .flatMap((each) => {
      const version = installedVersion(each);
      return version === undefined ? [] : { ...each, version };
    });
  const failure =
    isDryRun || steps.length === 0
      ? undefined
      : await transact(
          {
            root: tree.root,
            changes: [...changes, ...plan.record],
            pins,
            former,
            isNewest: options.to === undefined && options.from === undefined,
            installer: await Installer.of(tree.root, options.allowScripts ?? false),
            caveats: scripted(job, "old").map(
              (name) =>
                `${name} was put back without its install script. Rebuild it with your package manager.`,
            ),
            keep: options.keep ?? false,
            signal: options.signal,
            progress: (step) => session.progress(step),
          },
          verify,
        );

  const preview = await resultOf(plan, true);
  const result = isDryRun ? preview : await resultOf(plan, false);
  const { impact, cautions, errors } = await assess({
    tree,
    cwd,
    touches,
    manual: preview.manual,
    before,
    after,
  });
  const isClean =
    impact.every(({ status }) => status === "automatic") &&
    errors.length + result.skipped.length === 0;
  return {
    ok: isClean && failure === undefined,
    moves: steps.map((step) => ({
      package: step.name,
      from: step.old.manifest.version,
      to: step.new.manifest.version,
    })),
    impact,
    cautions,
    ...result,
    typeErrors: errors.map(({ file, line, lineBefore, message }) => ({
      file: relativePath(cwd, file),
      line: isDryRun ? lineBefore : line,
      message,
    })),
    failure: failure ?? null,
    warnings: [
      ...session.warnings,
      ...scripted(job, "new").map(
        (name) => `${name} has an install script, which only runs with --allow-scripts.`,
      ),
    ],
  };
}

/** The migrations of all packages that move, as one plan. */
function planAll({ options, tree, cwd, paths, steps }: Job): Promise<Plan> {
  const chains = steps.map(({ name, old, new: { root, manifest } }) =>
    chainOf(migrationsOf(name, root, manifest.version), old.manifest.version, manifest.version),
  );
  return planMigrations({
    tree,
    cwd,
    paths,
    migrations: chains.flat(),
    from: fromFor(chains[0] ?? [], steps[0]?.old.manifest.version ?? ""),
    holders: steps
      .slice(0, 1)
      .filter(() => chains.slice(1).flat().length === 0)
      .map((step) => step.new.root),
    allowScripts: options.allowScripts,
    onProgress: options.onProgress,
  });
}

async function touchesOf(
  { session, steps, paths }: Job,
  original: Tree,
  configs: Configs,
): Promise<Touch[]> {
  const touches: Touch[] = [];
  for (const step of steps) {
    const settings = await loadSettings(session, undefined, step.new.root);
    const findings = await findingsOf(step, session);
    session.progress(`Finding the uses of ${step.name}`);
    touches.push(...findTouches(step, findings, settings, original, configs));
  }
  return touches.filter(({ file }) => paths.some((each) => isWithin(file, each)));
}

/** The compiler finds what breaks without them, so a comparison that fails only costs the reasons. */
async function findingsOf(step: Step, session: Session): Promise<readonly Finding[]> {
  try {
    const { findings, comparisons } = await checkIn(session, {}, published(step.new), [
      published(step.old),
    ]);
    for (const { incomplete } of comparisons) {
      if (incomplete) session.warnings.add(incomplete.reason);
    }
    return findings;
  } catch (error) {
    if (!(error instanceof EvenkeelError)) throw error;
    session.warnings.add(`The versions of ${step.name} could not be compared: ${error.message}`);
    return [];
  }
}

/** The packages whose install scripts are not run. */
function scripted({ options, steps }: Job, age: "old" | "new"): string[] {
  const hasScripts = ({ [age]: { manifest, files } }: Step): boolean =>
    files.has("binding.gyp") ||
    ["preinstall", "install", "postinstall"].some((name) => name in manifest.scripts);
  return options.allowScripts ? [] : steps.filter(hasScripts).map(({ name }) => name);
}
