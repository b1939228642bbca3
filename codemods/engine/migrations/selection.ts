import path from "node:path";
import semver from "semver";
import { EvenkeelError } from "../../../base/errors.js";
import { relativePath } from "../../../base/files/paths.js";
import { isPackageName } from "../../../base/packages/names.js";
import { isInRange } from "../../../base/packages/versions.js";
import { fetchRelease } from "../../../base/registry/releases.js";
import { installedCopies } from "../library/old-version.js";
import type { FileTree } from "../project/tree.js";
import { type Migration, loadMigration } from "./load.js";
import { builtInMigrations, chainOf, migrationFiles, migrationsIn } from "./shipped.js";

/** Which migrations to run: those of a file, or those that a package ships. */
export interface MigrationChoice {
  /** A migration file, or a folder of them. */
  readonly rules?: string | undefined;
  /** A package that ships migrations. */
  readonly package?: string | undefined;
  /** The version that the code is written for. By default the installed one. */
  readonly from?: string | undefined;
  /** The version to migrate to. By default the newest one. */
  readonly to?: string | undefined;
  /** The name of a side road, to run in place of the main chain. */
  readonly via?: string | undefined;
}

export interface Selection {
  readonly migrations: readonly Migration[];
  readonly from: string | undefined;
  readonly reportHomes: readonly string[];
}

export async function select(
  choice: MigrationChoice,
  cwd: string,
  tree: FileTree,
): Promise<Selection> {
  const { rules, package: name, from, to, via } = choice;
  if ((rules === undefined) === (name === undefined)) {
    throw new EvenkeelError("Name the migration with --rules FILE, or else with --package NAME.");
  }
  if (from !== undefined && semver.validRange(from) === null) {
    throw new EvenkeelError(`--from ${from} is not a version.`);
  }
  if (name !== undefined) return shippedBy(name, choice, tree);
  const files = migrationFiles(path.resolve(cwd, rules ?? ""));
  if (files.length === 0) throw new EvenkeelError(`${rules} holds no migration file.`);
  const all = files.map((file) =>
    loadMigration(file, relativePath(cwd, file), !file.split(path.sep).includes("node_modules")),
  );
  const [first] = all;
  if (!first || all.length === 1) return { migrations: all, from, reportHomes: [] };
  const start = lowest(from ?? installedCopies(first.package, tree)[0]?.version ?? "0");
  const end =
    to === undefined
      ? semver.rsort(all.map((each) => each.to))[0]
      : semver.maxSatisfying(
          all.map((each) => each.to),
          `<=${to}`,
        );
  return { migrations: chainOf(all, start, end ?? "0.0.0", via), from, reportHomes: [] };
}

function lowest(range: string): string {
  return semver.minVersion(range)?.version ?? "0.0.0";
}

async function shippedBy(
  name: string,
  { from, to, via }: MigrationChoice,
  tree: FileTree,
): Promise<Selection> {
  if (!isPackageName(name)) throw new EvenkeelError(`"${name}" is not the name of a package.`);
  const installed = installedCopies(name, tree);
  const start = from ?? installed[0]?.version;
  if (start === undefined) {
    throw new EvenkeelError(
      `${name} is not installed. Say which version the code is for with --from.`,
    );
  }
  const isTarget = (version: string): boolean => to !== undefined && isInRange(version, to);
  const copy = installed.find(({ version }) => isTarget(version));
  const { root, version } = copy ?? (await released(name, to ?? "latest", tree));
  if (via === undefined && !semver.gt(version, lowest(start))) {
    const hint =
      from === undefined
        ? " If it was raised before the code was migrated, say from which version with --from."
        : "";
    throw new EvenkeelError(`${name} ${version} is not newer than ${start}.${hint}`);
  }
  const migrations = chainOf(migrationsOf(name, root, version), lowest(start), version, via);
  if (migrations.length === 0) {
    throw new EvenkeelError(
      `${name} ${version} ships no migration from ${start}. \`evenkeel upgrade ${name} --dry-run\` shows what would break.`,
    );
  }
  return { migrations, from: fromFor(migrations, start), reportHomes: [root] };
}

async function released(
  name: string,
  range: string,
  tree: FileTree,
): Promise<{ root: string; version: string }> {
  const { root, manifest } = await fetchRelease(name, range, tree.root);
  return { root, version: manifest.version };
}

/** The migrations of a release: those that come with the toolkit, or else its own. */
export function migrationsOf(name: string, root: string, version: string): Migration[] {
  const builtIn = builtInMigrations(name);
  return builtIn.length > 0 ? builtIn : migrationsIn(root, `${name}@${version}`);
}

/** The version that the code is for, if the first migration takes it as it is. */
export function fromFor([first]: readonly Migration[], start: string): string | undefined {
  return first && isInRange(lowest(start), first.from) ? start : undefined;
}
