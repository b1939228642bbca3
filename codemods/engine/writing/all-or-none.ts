import { EvenkeelError, reasonOf } from "../../../base/errors.js";
import { bytesOf, isSameBytes, put } from "../../../base/files/durable.js";
import { relativePath } from "../../../base/files/paths.js";
import type { FileChange } from "../project/tree.js";
import { type Install, Journal } from "./journal.js";

/** Writes all changes or none, under a journal that the caller commits or takes back. */
export function writeAllOrNone(
  root: string,
  changes: readonly FileChange[],
  install?: Install,
): Journal {
  for (const change of changes) requireUnchanged(root, change);
  const journal = Journal.begin(root, changes, install);
  const written: string[] = [];
  try {
    for (const change of changes) {
      // The file is read again at the last moment, so that an edit made meanwhile is not lost.
      requireUnchanged(root, change);
      put(change.file, change.after);
      written.push(relativePath(root, change.file));
    }
  } catch (error) {
    abandon(journal, written, error);
  }
  return journal;
}

function requireUnchanged(root: string, { file, before }: FileChange): void {
  if (isSameBytes(bytesOf(file), before)) return;
  throw new EvenkeelError(
    `${relativePath(root, file)} changed during the run, so nothing was written. Run it again.`,
  );
}

function abandon(journal: Journal, written: readonly string[], cause: unknown): never {
  const reason =
    cause instanceof EvenkeelError
      ? cause.message
      : `A file could not be written: ${reasonOf(cause)}.`;
  try {
    journal.restore(written);
    journal.discard();
  } catch (error) {
    throw new EvenkeelError(
      `${reason} Putting the others back failed too: ${reasonOf(error)}. Once that is mended, run \`evenkeel migrate --undo\`.`,
      { cause },
    );
  }
  throw cause instanceof EvenkeelError
    ? cause
    : new EvenkeelError(`${reason} Nothing was changed.`, { cause });
}
