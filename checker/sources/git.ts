// Reads a repository with plumbing commands only, which touch neither work tree nor index.

import fs from "node:fs";
import path from "node:path";
import { EvenkeelError } from "../errors.js";
import { inside, writeInside } from "./disk.js";
import { type Exit, runProgram } from "./process.js";

/** No declaration or source file is this large. */
const MAX_BLOB_BYTES = 64 * 2 ** 20;
const BATCH_BYTES = 128 * 2 ** 20;

function run(repository: string, args: readonly string[], input?: string): Promise<Exit> {
  const env = { ...process.env, GIT_OPTIONAL_LOCKS: "0", GIT_LITERAL_PATHSPECS: "1" };
  return runProgram("git", args, { cwd: repository, env }, input);
}

async function git(repository: string, args: readonly string[], input?: string): Promise<Buffer> {
  const { status, stdout, stderr } = await run(repository, args, input);
  if (status === 0) return stdout;
  throw new EvenkeelError(
    `git ${args[0]} failed in ${repository}: ${stderr.trim().split("\n")[0]}`,
  );
}

async function lines(
  repository: string,
  args: readonly string[],
  separator = "\n",
): Promise<string[]> {
  return (await git(repository, args)).toString().split(separator).filter(Boolean);
}

/** The commit that a ref names. A branch that only a remote has is found there, as on CI. */
export async function resolveCommit(repository: string, ref: string): Promise<string> {
  if (ref === "" || ref.startsWith("-")) {
    throw new EvenkeelError(`git:${ref} names no ref. Write it as git:main.`);
  }
  const remotes = await lines(repository, ["remote"]);
  for (const name of [ref, ...remotes.map((remote) => `${remote}/${ref}`)]) {
    const { status, stdout } = await run(repository, [
      "rev-parse",
      "--verify",
      "--quiet",
      `${name}^{commit}`,
    ]);
    if (status === 0) return stdout.toString().trim();
  }
  const [shallow] = await lines(repository, ["rev-parse", "--is-shallow-repository"]);
  if (remotes.length === 0) {
    throw new EvenkeelError(`This repository has no ref ${ref}. Check its name.`);
  }
  const command = fetchCommand(ref, remotes, shallow === "true");
  throw new EvenkeelError(
    `This ${shallow === "true" ? "shallow " : ""}clone lacks the ref ${ref}. Fetch it with:\n${command}`,
  );
}

function fetchCommand(ref: string, remotes: readonly string[], isShallow: boolean): string {
  const named = remotes.find((remote) => ref.startsWith(`${remote}/`));
  const remote = named ?? (remotes.includes("origin") ? "origin" : (remotes[0] ?? ""));
  const name = named ? ref.slice(named.length + 1) : ref;
  const depth = isShallow ? ["--depth=1"] : [];
  const words = (): string[] => {
    const everything = [
      remote,
      `+refs/heads/*:refs/remotes/${remote}/*`,
      "+refs/tags/*:refs/tags/*",
    ];
    // An ancestor, or a commit by its short name, can be had only with the history around it.
    if (/[~^:{]|^[\da-f]{7,39}$/.test(name)) {
      return [...(isShallow ? ["--unshallow"] : []), ...everything];
    }
    if (/^[\da-f]{40,64}$/.test(name)) return [...depth, remote, name];
    // This takes a branch or a tag alike, and puts it where `resolveCommit` looks.
    return [...depth, remote, `+${name}:refs/remotes/${remote}/${name}`];
  };
  return ["git", "fetch", ...words()].map(shellWord).join(" ");
}

/** A word as a POSIX shell needs it written. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

interface Blob {
  readonly mode: string;
  readonly id: string;
  readonly size: number;
  readonly name: string;
}

/** Writes the files of a commit into `folder`. `git archive` would drop what is `export-ignore`. */
export async function extractCommit(
  repository: string,
  commit: string,
  folder: string,
): Promise<void> {
  const listing = await lines(
    repository,
    ["ls-tree", "-r", "-l", "-z", "--full-tree", commit],
    "\0",
  );
  const blobs = listing.flatMap((line): Blob | [] => {
    const [, mode = "", id = "", size = "", name = ""] =
      /^(\d+) blob (\w+) +(\d+)\t(.*)$/s.exec(line) ?? [];
    return id !== "" && Number(size) <= MAX_BLOB_BYTES
      ? { mode, id, size: Number(size), name }
      : [];
  });
  const links: [string, string][] = [];
  for (const batch of batches(blobs)) {
    const output = await git(
      repository,
      ["cat-file", "--batch"],
      batch.map(({ id }) => `${id}\n`).join(""),
    );
    let offset = 0;
    for (const { mode, size, name } of batch) {
      const start = output.indexOf("\n", offset) + 1;
      const content = output.subarray(start, start + size);
      offset = start + size + 1;
      if (mode === "120000") links.push([name, content.toString()]);
      else writeInside(folder, name, content, mode === "100755" ? 0o755 : 0o644);
    }
  }
  for (const [name, target] of links) restoreLink(folder, name, target);
}

function* batches(blobs: readonly Blob[]): Generator<Blob[]> {
  let batch: Blob[] = [];
  let bytes = 0;
  for (const blob of blobs) {
    batch.push(blob);
    bytes += blob.size;
    if (bytes < BATCH_BYTES) continue;
    yield batch;
    [batch, bytes] = [[], 0];
  }
  yield batch;
}

/** Links are made last, so that nothing is written through one, and only if they stay inside. */
export function restoreLink(folder: string, name: string, target: string): void {
  const link = inside(folder, name);
  if (!path.resolve(path.dirname(link), target).startsWith(path.join(folder, path.sep))) return;
  fs.mkdirSync(path.dirname(link), { recursive: true });
  fs.symlinkSync(target, link);
}

/** The files of the work tree that git tracks, or would if they were added. */
export function workTreeFiles(repository: string): Promise<string[]> {
  return lines(repository, ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], "\0");
}

/** The files under `folder` that changed after the last commit that touched `outputs`. */
export async function changedSince(
  repository: string,
  commit: string,
  outputs: readonly string[],
  folder: string,
): Promise<string[]> {
  const [built] = await lines(repository, ["rev-list", "-1", commit, "--", ...outputs]);
  if (built === undefined) return [];
  return lines(
    repository,
    ["diff-tree", "-r", "-z", "--name-only", built, commit, "--", folder || "."],
    "\0",
  );
}

/** Whether the paths are in the last commit, and nothing has written to them since git did. */
export async function areAsCheckedOut(folder: string, paths: readonly string[]): Promise<boolean> {
  const committed = await run(folder, ["ls-tree", "HEAD", "--", ...paths]);
  return (
    committed.stdout.length > 0 &&
    (await run(folder, ["diff-files", "--quiet", "--", ...paths])).status === 0
  );
}

export async function currentBranch(repository: string): Promise<string> {
  return (await run(repository, ["symbolic-ref", "--quiet", "--short", "HEAD"])).stdout
    .toString()
    .trim();
}

/** The files below `folder` that differ from the last commit, named from the top of the repository. */
export async function uncommittedFiles(
  folder: string,
): Promise<{ name: string; isTracked: boolean }[]> {
  const args = ["status", "--porcelain", "-z", "--no-renames", "--untracked-files=all", "--", "."];
  return (await lines(folder, args, "\0")).map((line) => ({
    name: line.slice(3),
    isTracked: !line.startsWith("??"),
  }));
}
