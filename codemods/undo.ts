import path from "node:path";
import { EvenkeelError } from "../base/errors.js";
import { realFolder } from "../base/files/disk.js";
import { relativePath } from "../base/files/paths.js";
import { projectRoot } from "./engine/project/root.js";
import { Journal } from "./engine/writing/journal.js";

/** What {@link undo} takes. */
export interface UndoOptions {
  /** A folder of the project. `process.cwd()` by default. */
  readonly cwd?: string | undefined;
}

/**
 * What {@link undo} put back.
 *
 * @sealed
 */
export interface UndoResult {
  /** The files that were put back, from `cwd`. */
  readonly restored: readonly string[];
  /** After an upgrade: the command that was run to put the installed packages back. */
  readonly reinstalled: string | null;
}

/**
 * Takes back the last run of `migrate` or `upgrade`, or one that was cut short.
 *
 * @throws {@link EvenkeelError} if there is none, or if one of its files was edited since.
 */
export async function undo(options: UndoOptions = {}): Promise<UndoResult> {
  const cwd = path.resolve(options.cwd ?? ".");
  const root = await projectRoot(cwd);
  const journal = Journal.open(root, "pending") ?? Journal.open(root, "last");
  if (!journal) throw new EvenkeelError(`There is no run to undo in ${root}.`);
  journal.requireAbandoned();
  const names = journal.restore().filter((name) => !name.startsWith(".evenkeel/"));
  const reinstalled = journal.installs ? await installAgain(root, journal) : null;
  journal.discard();
  return {
    restored: names.map((name) => relativePath(realFolder(cwd), path.join(root, name))),
    reinstalled,
  };
}

async function installAgain(root: string, { former }: Journal): Promise<string> {
  const { Installer } = await import("./upgrade/installer.js");
  const installer = await Installer.of(root, false);
  await installer.restore(former);
  return installer.command.join(" ");
}
