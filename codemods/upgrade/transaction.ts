// The part of an upgrade that changes the project, and the way back from it.

import { EvenkeelError, reasonOf } from "../../checker/errors.js";
import type { Change } from "../engine/project/tree.js";
import { writeAllOrNone } from "../engine/writing/all-or-none.js";
import type { Journal } from "../engine/writing/journal.js";
import { type Installer, type Pin, installedVersion } from "./installer.js";

export interface Transaction {
  readonly root: string;
  readonly changes: readonly Change[];
  readonly pins: readonly Pin[];
  /** The same dependencies as they were. */
  readonly former: readonly Pin[];
  /** The pinned versions are the newest releases, which the ranges lead to by themselves. */
  readonly isNewest: boolean;
  readonly installer: Installer;
  /** What putting the old versions back cannot restore. */
  readonly caveats: readonly string[];
  readonly keep: boolean;
  readonly signal: AbortSignal | undefined;
  readonly progress: (step: string) => void;
}

/**
 * Writes the changes, installs, and runs `verify`. If any of it fails or is aborted, everything is
 * put back, unless a failure is to be kept: then its reason is the result.
 */
export async function transact(
  transaction: Transaction,
  verify: () => Promise<void>,
): Promise<string | undefined> {
  const { root, changes, pins, former, installer, keep, signal, progress } = transaction;
  // A listener tells the caller that an abort now has something to put back.
  const hold = (): void => progress("Stopping");
  signal?.throwIfAborted();
  signal?.addEventListener("abort", hold);
  try {
    const files = [...new Set([...pins.map(({ manifest }) => manifest), ...installer.lockfiles])];
    const journal = writeAllOrNone(root, changes, { files, former });
    try {
      progress(`Running ${installer.command.join(" ")}`);
      await (transaction.isNewest
        ? installer.install(pins, signal)
        : installer.installExactly(pins, signal));
      journal.settle();
      await verify();
      // A signal that came during synchronous work is delivered only now.
      await new Promise((resolve) => setTimeout(resolve));
      signal?.throwIfAborted();
    } catch (error) {
      if (!keep || signal?.aborted) return await rollBack(journal, transaction, error);
      journal.commit();
      return reasonOf(error);
    }
    journal.commit();
    return undefined;
  } finally {
    signal?.removeEventListener("abort", hold);
  }
}

async function rollBack(
  journal: Journal,
  transaction: Transaction,
  cause: unknown,
): Promise<never> {
  const { installer, former, signal, progress } = transaction;
  const reason = signal?.aborted ? "The upgrade was interrupted." : reasonOf(cause);
  progress("Putting everything back");
  const notes = [...transaction.caveats];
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
