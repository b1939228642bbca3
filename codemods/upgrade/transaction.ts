// The part of an upgrade that changes the project, and the way back from it.

import { EvenkeelError, reasonOf } from "../../base/errors.js";
import { runCommand } from "../../base/processes/command.js";
import type { FileChange } from "../engine/project/tree.js";
import { writeAllOrNone } from "../engine/writing/all-or-none.js";
import type { Journal } from "../engine/writing/journal.js";
import { errorsInstalled } from "./compiler-errors.js";
import { Installer, type Pin, installedVersion } from "./installer.js";
import { type UpgradeJob, requireNotAborted } from "./job.js";
import type { CompilerError } from "./type-check.js";
import type { UpgradeStep } from "./versions.js";

export interface InstallOutcome {
  /** The project's errors with the new versions. None if the install failed. */
  readonly after: readonly CompilerError[];
  /** The reason for a failure that was kept. */
  readonly failure: string | null;
}

interface Transaction {
  readonly job: UpgradeJob;
  readonly installer: Installer;
  readonly journal: Journal;
}

/**
 * Writes the changes, installs, and verifies. If any of it fails or is aborted, everything is put
 * back, unless a failure is to be kept.
 */
export async function transact(
  job: UpgradeJob,
  changes: readonly FileChange[],
  pins: readonly Pin[],
): Promise<InstallOutcome> {
  const { options, session, tree, steps } = job;
  const installer = await Installer.of(tree.root, options.allowScripts ?? false);
  const files = [...new Set([...pins.map(({ manifest }) => manifest), ...installer.lockfiles])];
  // A listener tells the caller that an abort now has something to put back.
  const hold = (): void => session.progress("Stopping");
  requireNotAborted(job);
  options.signal?.addEventListener("abort", hold);
  try {
    const journal = writeAllOrNone(tree.root, changes, { files, former: formerPins(steps) });
    const outcome = await attempt({ job, installer, journal }, pins);
    journal.commit();
    return outcome;
  } finally {
    options.signal?.removeEventListener("abort", hold);
  }
}

function formerPins(steps: readonly UpgradeStep[]): Pin[] {
  return steps
    .flatMap(({ dependencies }) => dependencies)
    .flatMap((each) => {
      const version = installedVersion(each);
      return version === undefined ? [] : { ...each, version };
    });
}

async function attempt(transaction: Transaction, pins: readonly Pin[]): Promise<InstallOutcome> {
  const { job } = transaction;
  const { keep, signal } = job.options;
  let after: CompilerError[] = [];
  try {
    await install(transaction, pins);
    after = errorsInstalled(job);
    await verify(job);
    // A signal that came during synchronous work is delivered only now.
    await new Promise((resolve) => setTimeout(resolve));
    signal?.throwIfAborted();
    return { after, failure: null };
  } catch (error) {
    if (!keep || signal?.aborted) return rollBack(transaction, error);
    return { after, failure: reasonOf(error) };
  }
}

async function install(
  { job, installer, journal }: Transaction,
  pins: readonly Pin[],
): Promise<void> {
  const { from, to, signal } = job.options;
  job.session.progress(`Running ${installer.command.join(" ")}`);
  // The ranges lead to the newest releases by themselves.
  if (from === undefined && to === undefined) await installer.install(pins, signal);
  else await installer.installExactly(pins, signal);
  journal.settle();
}

async function verify({ options, session, cwd }: UpgradeJob): Promise<void> {
  if (options.verify === undefined) return;
  session.progress(`Running ${options.verify}`);
  await runCommand([options.verify], { cwd, shell: true, signal: options.signal });
}

async function rollBack({ job, installer, journal }: Transaction, cause: unknown): Promise<never> {
  const { signal } = job.options;
  const { former } = journal;
  const reason = signal?.aborted ? "The upgrade was interrupted." : reasonOf(cause);
  job.session.progress("Putting everything back");
  const notes = withUnrunScripts(job, "old").map(
    (name) =>
      `${name} was put back without its install script. Rebuild it with your package manager.`,
  );
  try {
    notes.push(
      ...journal
        .setAsideEdits()
        .map((copy) => `A file was edited meanwhile. That version is in ${copy}.`),
    );
    journal.restore();
    // A manager that failed has mostly put its own work back. One that was stopped may not have.
    if (signal?.aborted === true || former.some((pin) => installedVersion(pin) !== pin.version)) {
      await installer.restore(former);
    }
    journal.discard();
  } catch (error) {
    throw new EvenkeelError(
      `${reason}\nPutting everything back failed too: ${reasonOf(error)}\nOnce that is mended, run \`evenkeel migrate --undo\`.`,
      { cause },
    );
  }
  const hint = signal?.aborted ? "" : " Pass --keep to look at the result.";
  throw new EvenkeelError(
    `${reason}\nSources, manifest, lockfile and installed packages are as they were.${hint}${notes.map((note) => `\n${note}`).join("")}`,
    { cause },
  );
}

/** The packages whose install scripts are not run. */
export function withUnrunScripts({ options, steps }: UpgradeJob, age: "old" | "new"): string[] {
  const hasScripts = ({ [age]: { manifest, files } }: UpgradeStep): boolean =>
    files.has("binding.gyp") ||
    ["preinstall", "install", "postinstall"].some((name) => name in manifest.scripts);
  return options.allowScripts ? [] : steps.filter(hasScripts).map(({ name }) => name);
}
