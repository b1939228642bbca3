import fs from "node:fs";
import path from "node:path";
import { EvenkeelError } from "../../base/errors.js";
import { namesIn } from "../../base/files/disk.js";
import { relativePath } from "../../base/files/paths.js";
import { repositoryOf } from "../../base/git/work-tree.js";
import { type Package, findInstalled } from "../../base/packages/package.js";
import { NpmError } from "../../base/registry/npm.js";
import { lastPublished } from "../1-sources/baselines.js";
import { frozenVersions, reportFolder } from "../1-sources/frozen/folders.js";
import { type SourcePackage, openSource } from "../1-sources/open.js";
import { nearestConfig } from "../config/load.js";
import type { Description } from "../reports/describe.js";
import { freeze, refreshCurrent } from "../reports/write.js";
import { type CommonOptions, type Session, inSession } from "../session.js";
import { isPlaceholder } from "../versioning.js";
import { commandsFor } from "./project-commands.js";
import { describePackage, omissionWarnings } from "./report.js";
import { type WorkflowNeeds, workflowFor } from "./workflow.js";

/**
 * What {@link init} wrote, and what is left to do.
 *
 * @sealed
 */
export interface InitResult {
  /** The files and folders that were written, relative to `cwd`. */
  readonly created: readonly string[];
  /** Those that were there already, and are as they were. */
  readonly kept: readonly string[];
  /** The command that adds a dev dependency, if the workflow will not find evenkeel among them. */
  readonly install: string | null;
  /** What limits the reports, such as a registry that could not be reached. */
  readonly warnings: readonly string[];
}

/**
 * Gates the package or workspace in `cwd`: writes a config, a GitHub Actions workflow and a first
 * frozen report, of the published version if there is one. It overwrites nothing.
 *
 * @throws {@link EvenkeelError} if a package cannot be read. Nothing has been written then.
 */
export function init(options: CommonOptions = {}): Promise<InitResult> {
  return inSession(options, initIn);
}

/** Something to write, unless it is there. */
interface Item {
  readonly path: string;
  readonly write: (() => void) | undefined;
}

export async function initIn(session: Session): Promise<InitResult> {
  const { subjects, folder } = await openSource(".", session);
  if (folder === undefined || subjects.length === 0) {
    throw new EvenkeelError(
      `${session.cwd} has no public package to gate. Run init in a package or a workspace.`,
    );
  }
  const reports: Item[] = [];
  for (const subject of subjects) reports.push(...(await reportItems(subject, session)));
  const opened = await Promise.all(subjects.map((subject) => subject.open()));
  const { build, config } = session.options;
  const commands = await commandsFor(folder);
  const needs = {
    commands,
    build,
    config:
      typeof config === "string"
        ? relativePath(folder, path.resolve(session.cwd, config))
        : undefined,
    isPrebuilt: opened.some(({ output }) => output === "found"),
    hasBaseline: reports.some((item) => path.basename(item.path) !== "current"),
  };
  const items = [
    configItem(folder, commands.root, session),
    workflowItem(folder, needs),
    ...reports,
  ];
  for (const { write } of items) write?.();
  const pathsOf = (list: readonly Item[]): string[] =>
    list.map((item) => relativePath(session.cwd, item.path));
  return {
    created: pathsOf(items.filter((item) => item.write)),
    kept: pathsOf(items.filter((item) => !item.write)),
    install: findInstalled("evenkeel", folder) ? null : commands.add,
    warnings: [...session.warnings],
  };
}

function configItem(
  folder: string,
  installRoot: string,
  { options: { config }, cwd }: Session,
): Item {
  // A new file would outrank the config that a manifest or a parent folder holds.
  const existing = typeof config === "string" ? path.resolve(cwd, config) : nearestConfig(folder);
  if (existing !== undefined) return { path: existing, write: undefined };
  const top = relativePath(folder, installRoot) || ".";
  const contents = {
    $schema: `${top}/node_modules/evenkeel/schemas/evenkeel.json`,
    versioning: "semver",
    ...(typeof config === "object" ? config : {}),
  };
  const file = path.join(folder, "evenkeel.json");
  return { path: file, write: () => create(file, `${JSON.stringify(contents, null, 2)}\n`) };
}

function workflowItem(folder: string, needs: WorkflowNeeds): Item {
  const repository = repositoryOf(folder) ?? folder;
  const suffix = relativePath(repository, folder).match(/[\w-]+/g) ?? [];
  const file = path.join(
    repository,
    ".github/workflows",
    `${["evenkeel", ...suffix].join("-")}.yml`,
  );
  const write = (): void => create(file, workflowFor(repository, folder, needs));
  return { path: file, write: fs.existsSync(file) ? undefined : write };
}

function create(file: string, text: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text, { flag: "wx" });
}

async function reportItems(subject: SourcePackage, session: Session): Promise<Item[]> {
  const { home = session.cwd, manifest } = subject;
  const own = await describePackage(await subject.open(), home, session);
  for (const warning of omissionWarnings(manifest.name, own.omitted)) session.warnings.add(warning);
  const current = reportFolder(home, "current");
  const write = (): void => void refreshCurrent(home, own, true);
  return [
    { path: current, write: namesIn(current).length > 0 ? undefined : write },
    ...(await baselineItems(subject, own, session)),
  ];
}

async function baselineItems(
  subject: SourcePackage,
  own: Description,
  session: Session,
): Promise<Item[]> {
  const { home = session.cwd, manifest } = subject;
  const frozen = frozenVersions(home).map((version) => reportFolder(home, version));
  if (frozen.length > 0) return frozen.map((folder) => ({ path: folder, write: undefined }));
  const published = await publishedOrNothing(subject, session);
  if (!published && isPlaceholder(manifest.version)) {
    session.warnings.add(
      `${manifest.name} has no release to freeze. Until it has one, check it against a git ref.`,
    );
    return [];
  }
  const first = published ? await describePackage(published, home, session) : own;
  return [
    { path: reportFolder(home, first.report.version), write: () => void freeze(home, first) },
  ];
}

async function publishedOrNothing(
  subject: SourcePackage,
  session: Session,
): Promise<Package | undefined> {
  try {
    return await lastPublished(subject, session);
  } catch (error) {
    if (!(error instanceof NpmError)) throw error;
    session.warnings.add(
      `${error.message} The work tree is frozen in place of a published version.`,
    );
    return undefined;
  }
}
