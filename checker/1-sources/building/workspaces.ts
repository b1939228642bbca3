import fs from "node:fs";
import path from "node:path";
import { EvenkeelError } from "../../../base/errors.js";
import { relativePath } from "../../../base/files/paths.js";
import { changedSince, extractCommit, resolveCommit } from "../../../base/git/commits.js";
import { areAsCheckedOut, repositoryOf } from "../../../base/git/work-tree.js";
import {
  type WorkspaceMember,
  type Workspace,
  findWorkspace,
} from "../../../base/packages/workspace.js";
import type { Session } from "../../session.js";
import type { WorkspaceOnDisk } from "./checkout.js";
import {
  type Copy,
  copyWorkTree,
  counterpart,
  lendInstalls,
  provideDependencies,
  runBuild,
} from "./copies.js";
import { mayBeCheckedOut, modifiedSince, sourceFolders } from "./freshness.js";

/** The user's own folder, or with `--build`, a copy of it that has been built. */
export async function workingTree(
  workspace: Workspace,
  folder: string,
  label: string,
  session: Session,
): Promise<WorkspaceOnDisk> {
  const labelOf = (member: WorkspaceMember): string =>
    workspace.members.length > 1 ? member.manifest.name : label;
  const newerThan = newerInWorkTree;
  const { build } = session.options;
  if (build === undefined) return { ...workspace, labelOf, newerThan, wasBuilt: false };
  const copy = await copyWorkTree(workspace, session);
  const copied = await findWorkspace(counterpart(copy, folder), label, copy.folder);
  lendInstalls(copy, copied);
  await runBuild(build, counterpart(copy, folder), label, session);
  return { ...copied, labelOf, newerThan, wasBuilt: true };
}

export interface CommitTree {
  readonly workspace: Workspace;
  /** Where `folder` is in the copy. */
  readonly place: string;
  /** Lends the copy its dependencies, and builds it if a command was given. */
  readonly prepare: () => Promise<WorkspaceOnDisk>;
}

/** The workspace of `folder` as it was at a ref. */
export async function commitTree(
  ref: string,
  folder: string,
  session: Session,
): Promise<CommitTree> {
  const label = `git:${ref}`;
  const repository = repositoryOf(folder);
  if (!repository) {
    throw new EvenkeelError(`${label} needs a git repository, and ${folder} is in none.`);
  }
  const commit = await resolveCommit(repository, ref);
  const copy: Copy = { original: repository, folder: session.temporaryFolder() };
  await extractCommit(repository, commit, copy.folder);
  const place = nearestPackage(counterpart(copy, folder), copy, label);
  const workspace = await findWorkspace(place, label, copy.folder);
  const provide: WorkspaceOnDisk["provide"] = (member, names) =>
    provideDependencies(member, names, session);
  const newerThan: WorkspaceOnDisk["newerThan"] = (member, outputs, sources) =>
    committedLater({ repository, commit, top: copy.folder }, member, outputs, sources);
  const prepare = async (): Promise<WorkspaceOnDisk> => {
    const { build } = session.options;
    lendInstalls(copy, workspace);
    if (build !== undefined) await runBuild(build, place, label, session);
    const labelOf = ({ manifest }: WorkspaceMember): string => `${manifest.name} at ${label}`;
    return { ...workspace, labelOf, newerThan, provide, wasBuilt: build !== undefined };
  };
  return { workspace, place, prepare };
}

/** A member that is new, or has moved, is looked for from its workspace's root. */
function nearestPackage(folder: string, copy: Copy, label: string): string {
  const isThere = ["package.json", "pnpm-workspace.yaml"].some((name) =>
    fs.existsSync(path.join(folder, name)),
  );
  if (isThere) return folder;
  if (folder !== copy.folder) return nearestPackage(path.posix.dirname(folder), copy, label);
  throw new EvenkeelError(`${label} has no package.json here. Name a ref that has the package.`);
}

async function newerInWorkTree(
  member: WorkspaceMember,
  outputs: readonly string[],
  sources: readonly string[],
): Promise<string[]> {
  const modified = modifiedSince(member.folder, outputs, sources);
  const repository = repositoryOf(member.folder);
  if (modified.length > 0 || !repository || !mayBeCheckedOut(member.folder, outputs, sources)) {
    return modified;
  }
  // In a fresh clone the times of files say nothing, so committed output is dated by its history.
  const isAsCommitted = await areAsCheckedOut(member.folder, topFolders(outputs));
  return isAsCommitted
    ? committedLater({ repository, commit: "HEAD", top: repository }, member, outputs, sources)
    : [];
}

interface History {
  readonly repository: string;
  readonly commit: string;
  /** The folder that holds the commit's files. */
  readonly top: string;
}

/** The sources that a commit changed or deleted after the last one that touched the outputs. */
async function committedLater(
  { repository, commit, top }: History,
  { folder }: WorkspaceMember,
  outputs: readonly string[],
  sources: readonly string[],
): Promise<string[]> {
  const prefix = relativePath(top, folder);
  const built = topFolders(outputs).map((name) => path.posix.join(prefix, name));
  const changed = await changedSince(repository, commit, built, prefix);
  const isDeleted = (file: string): boolean =>
    sourceFolders(sources).some((each) => file.startsWith(each)) &&
    !fs.existsSync(path.join(folder, file));
  return changed
    .map((file) => path.posix.relative(prefix, file))
    .filter((file) => sources.includes(file) || isDeleted(file));
}

function topFolders(files: readonly string[]): string[] {
  return [...new Set(files.map((file) => file.split("/")[0] ?? ""))];
}
