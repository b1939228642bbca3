import fs from "node:fs";
import path from "node:path";
import { z } from "zod";
import { EvenkeelError, codeOf, reasonOf } from "../../../checker/errors.js";
import { listed } from "../../../checker/lists.js";
import { digest } from "../../../checker/sources/cache.js";
import { leadsOut, relativePath } from "../../../checker/sources/disk.js";
import { type Change, crossesLink } from "../project/tree.js";
import { bytesOf, put, removeTemporary } from "./durable.js";
import { readState, stateFolder } from "./state.js";

const hash = z
  .string()
  .regex(/^[\da-f]+$/)
  .nullable();

const inside = z.string().refine((name) => !leadsOut(name) && !/(?:^|\/)\.git\//.test(name));

const pin = z.object({
  manifest: inside,
  section: z.string(),
  name: z.string(),
  range: z.string(),
  version: z.string(),
});

const schema = z.object({
  format: z.literal(1),
  pid: z.number(),
  /** The packages were installed anew, and must be again when the files are put back. */
  installs: z.boolean(),
  /** The versions that were installed before. */
  former: z.array(pin).optional(),
  files: z.array(
    z.object({
      file: inside,
      before: hash,
      /** Absent while another program, such as the package manager, may write the file. */
      after: hash.optional(),
      mode: z.number().optional(),
    }),
  ),
});

type Contents = z.infer<typeof schema>;

const hashOf = (bytes: Buffer | undefined): string | null => (bytes ? digest(bytes) : null);

/**
 * The way back from one run. It is on disk, whole, before the first file changes: in `pending`
 * while the run writes, and in `last` once it has finished.
 */
export class Journal {
  readonly #root: string;
  #folder: string;
  readonly #contents: Contents;

  private constructor(root: string, folder: string, contents: Contents) {
    this.#root = root;
    this.#folder = folder;
    this.#contents = contents;
  }

  static open(root: string, state: "pending" | "last"): Journal | undefined {
    const folder = path.join(stateFolder(root), "journal", state);
    const contents = readState(path.join(folder, "journal.json"), schema, `Delete ${folder}.`);
    return contents && new Journal(root, folder, contents);
  }

  /** @throws if a run was cut short, or is still writing. */
  static requireSettled(root: string): void {
    const pending = Journal.open(root, "pending");
    if (!pending) return;
    pending.requireAbandoned();
    throw new EvenkeelError(
      "An earlier run was cut short while it wrote, so the project is half migrated. " +
        "Put it back as it was with `evenkeel migrate --undo`.",
    );
  }

  /** Writes all changes or none. `entrusted` files are saved too, for another program to change. */
  static write(
    root: string,
    changes: readonly Change[],
    entrusted: readonly string[] = [],
  ): Journal {
    const journal = Journal.#begin(root, changes, entrusted);
    const written: string[] = [];
    try {
      for (const { file, before, after } of changes) {
        // The file is read again at the last moment, so that an edit made meanwhile is not lost.
        if (hashOf(bytesOf(file)) !== hashOf(before)) throw changedMeanwhile(root, file);
        put(file, after);
        written.push(relativePath(root, file));
      }
    } catch (error) {
      journal.#abandon(written, error);
    }
    return journal;
  }

  static #begin(root: string, changes: readonly Change[], entrusted: readonly string[]): Journal {
    const stale = changes.find(({ file, before }) => hashOf(bytesOf(file)) !== hashOf(before));
    if (stale) throw changedMeanwhile(root, stale.file);
    const others = entrusted.filter((file) => !changes.some((change) => change.file === file));
    const all = [
      ...changes,
      ...others.map((file) => ({ file, before: bytesOf(file), after: undefined })),
    ];
    const files = all.map(({ file, before, after }) => ({
      file: relativePath(root, file),
      before: hashOf(before),
      after: entrusted.includes(file) ? undefined : hashOf(after),
      mode: fs.statSync(file, { throwIfNoEntry: false })?.mode,
    }));
    const contents = {
      format: 1 as const,
      pid: process.pid,
      installs: entrusted.length > 0,
      files,
    };
    const home = path.join(stateFolder(root), "journal");
    const [staging, pending] = [
      path.join(home, `staging-${process.pid}`),
      path.join(home, "pending"),
    ];
    try {
      put(path.join(home, ".gitignore"), "*\n");
      for (const { before } of all) {
        if (before) put(path.join(staging, digest(before)), before, 0o600);
      }
      put(path.join(staging, "journal.json"), JSON.stringify(contents, null, 2));
      // Of two runs at once, only one can take this name.
      fs.renameSync(staging, pending);
    } catch (error) {
      fs.rmSync(staging, { recursive: true, force: true });
      Journal.requireSettled(root);
      throw new EvenkeelError(
        `Cannot write the journal in ${home}: ${reasonOf(error)}. Nothing was changed.`,
        { cause: error },
      );
    }
    return new Journal(root, pending, contents);
  }

  get installs(): boolean {
    return this.#contents.installs;
  }

  get former(): z.infer<typeof pin>[] {
    return (this.#contents.former ?? []).map((each) => ({
      ...each,
      manifest: path.posix.join(this.#root, each.manifest),
    }));
  }

  set former(pins: readonly z.infer<typeof pin>[]) {
    this.#contents.former = pins.map((each) => ({
      ...each,
      manifest: relativePath(this.#root, each.manifest),
    }));
    this.#save();
  }

  /** Notes what the other program has made of its files, so that a later edit is known as one. */
  settle(): void {
    const open = this.#contents.files.filter(({ after }) => after === undefined);
    for (const entry of open) entry.after = hashOf(bytesOf(path.join(this.#root, entry.file)));
    if (open.length > 0) this.#save();
  }

  /** Copies the files that were edited since the run wrote them, so that they may be put back. */
  setAsideEdits(): string[] {
    return this.#contents.files.flatMap((entry) => {
      const bytes = bytesOf(path.join(this.#root, entry.file));
      if (entry.after === undefined || [entry.before, entry.after].includes(hashOf(bytes))) {
        return [];
      }
      const copy = path.join(this.#folder, "../edited", entry.file);
      put(copy, bytes);
      entry.after = hashOf(bytes);
      return relativePath(this.#root, copy);
    });
  }

  #save(): void {
    put(path.join(this.#folder, "journal.json"), JSON.stringify(this.#contents, null, 2));
  }

  requireAbandoned(): void {
    const { pid } = this.#contents;
    if (path.basename(this.#folder) !== "pending" || pid === process.pid || !isRunning(pid)) return;
    throw new EvenkeelError(
      `Another run (process ${pid}) is writing to this project. Wait for it to end.`,
    );
  }

  /** Ends the run, and makes it the one that `--undo` takes back. */
  commit(): void {
    this.settle();
    const last = path.join(path.dirname(this.#folder), "last");
    discard(last);
    fs.renameSync(this.#folder, last);
    this.#folder = last;
  }

  /** Puts every file back, or none if one was edited since. Gives the names of those that changed. */
  restore(only?: readonly string[]): string[] {
    const entries = this.#contents.files
      .filter(({ file }) => only?.includes(file) ?? true)
      .map((entry) => ({ ...entry, place: path.posix.join(this.#root, entry.file) }));
    for (const { place } of entries) removeTemporary(place);
    const open = entries.filter(({ place, before }) => hashOf(bytesOf(place)) !== before);
    const edited = open.filter(
      ({ place, after }) =>
        crossesLink(place) || (after !== undefined && hashOf(bytesOf(place)) !== after),
    );
    if (edited.length > 0) {
      throw new EvenkeelError(
        `${listed(edited.map(({ file }) => file))} changed after the run, so nothing was undone. Take that change back, and try again.`,
      );
    }
    const saved = open.map(({ before, file }) => {
      const bytes = before === null ? undefined : bytesOf(path.join(this.#folder, before));
      if (hashOf(bytes) !== before) {
        throw new EvenkeelError(`The journal's copy of ${file} is damaged, so nothing was undone.`);
      }
      return bytes;
    });
    for (const [index, { place, mode }] of open.entries()) put(place, saved[index], mode);
    return open.map(({ file }) => file);
  }

  discard(): void {
    discard(this.#folder);
  }

  #abandon(written: readonly string[], cause: unknown): never {
    const reason =
      cause instanceof EvenkeelError
        ? cause.message
        : `A file could not be written: ${reasonOf(cause)}.`;
    try {
      this.restore(written);
      this.discard();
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
}

/** It loses its name first, so that a kill cannot leave half a journal under that. */
function discard(folder: string): void {
  const doomed = `${folder}-discarded`;
  fs.rmSync(doomed, { recursive: true, force: true });
  if (fs.existsSync(folder)) fs.renameSync(folder, doomed);
  fs.rmSync(doomed, { recursive: true, force: true });
}

function changedMeanwhile(root: string, file: string): EvenkeelError {
  return new EvenkeelError(
    `${relativePath(root, file)} changed during the run, so nothing was written. Run it again.`,
  );
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}
