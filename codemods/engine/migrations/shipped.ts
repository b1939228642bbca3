import fs from "node:fs";
import path from "node:path";
import semver from "semver";
import { EvenkeelError } from "../../../base/errors.js";
import { isFile, listFiles, namesIn } from "../../../base/files/disk.js";
import { configFormatOf } from "../../../base/files/extensions.js";
import { isRecord, readJson } from "../../../base/files/json.js";
import { ownFile } from "../../../base/files/own-files.js";
import { leadsOut, relativePath } from "../../../base/files/paths.js";
import { isInRange } from "../../../base/packages/versions.js";
import { didYouMean } from "../../../base/suggestion.js";
import { type Migration, loadMigration } from "./load.js";

/** What a package's manifest says under `evenkeel.migrations`. */
export function migrationsSetting(root: string): unknown {
  const manifest = readJson(path.join(root, "package.json"));
  return isRecord(manifest) && isRecord(manifest.evenkeel)
    ? manifest.evenkeel.migrations
    : undefined;
}

/** The migrations in the folder that a package names. */
export function migrationsIn(root: string, label: string): Migration[] {
  const name = migrationsSetting(root);
  if (name === undefined) return [];
  if (typeof name !== "string" || leadsOut(name) || !fs.existsSync(path.join(root, name))) {
    throw new EvenkeelError(
      `${label} names ${JSON.stringify(name)} as its migrations, and has no such folder.`,
    );
  }
  return migrationFiles(path.join(root, name)).map((file) => ({
    ...loadMigration(file, `${label}/${relativePath(root, file)}`, false),
    isShipped: true,
  }));
}

/** A file, or those of a folder: its own YAML files, and each `migration.yaml` further down. */
export function migrationFiles(place: string): string[] {
  if (isFile(place) || !fs.existsSync(place)) return [place];
  return listFiles(place)
    .filter((file) => configFormatOf(file) === "yaml")
    .filter((file) => !file.includes("/") || path.parse(file).name === "migration")
    .map((file) => path.join(place, file));
}

/** The migrations that come with the toolkit, in the folders beside the engine's. */
export function builtInMigrations(name: string): Migration[] {
  const home = ownFile("dist/codemods");
  return namesIn(home)
    .filter((folder) => name === `@evenkeel/${folder}`)
    .flatMap((folder) => migrationFiles(path.join(home, folder)))
    .map((file) => loadMigration(file, relativePath(home, file), true));
}

/** Code for a prerelease has had the migration to its release, unless that says it takes such code. */
export function isAhead(migration: Migration, version: string): boolean {
  const isReached =
    semver.prerelease(version) !== null && semver.coerce(version)?.version === migration.to;
  return (
    migration.name === undefined &&
    semver.gt(migration.to, version) &&
    (!isReached || isInRange(version, migration.from))
  );
}

/** The migrations that lead from one version to another, in order, or the side road named `via`. */
export function chainOf(
  all: readonly Migration[],
  from: string,
  to: string,
  via?: string,
): Migration[] {
  if (via !== undefined) {
    const named = all.filter(({ name }) => name === via);
    if (named.length > 0) return named;
    const known = all.flatMap(({ name }) => name ?? []);
    throw new EvenkeelError(`There is no migration named "${via}".${didYouMean(via, known)}`);
  }
  const ahead = all
    .filter((each) => isAhead(each, from) && semver.lte(each.to, semver.coerce(to) ?? to))
    .toSorted((a, b) => semver.compare(a.to, b.to));
  const chain: Migration[] = [];
  for (const migration of ahead) {
    const reached = chain.at(-1)?.to ?? from;
    const isNext = semver.gt(migration.to, reached) || migration.from === chain.at(-1)?.from;
    const rival = ahead.some(
      (each) => each.to === migration.to && each !== migration && isInRange(reached, each.from),
    );
    if (
      isNext &&
      (isInRange(reached, migration.from) || !rival || migration.from === chain.at(-1)?.from)
    ) {
      chain.push(migration);
    }
  }
  return chain;
}
