// The manifests that depend on a package, and how their ranges follow it.

import path from "node:path";
import semver from "semver";
import { EvenkeelError } from "../../base/errors.js";
import { isWithin, relativePath } from "../../base/files/paths.js";
import { DEPENDENCY_SECTIONS } from "../../base/packages/manifest.js";
import { memberFoldersOf } from "../../base/packages/workspace.js";
import { splice } from "../engine/config-files/editing.js";
import { parseConfig } from "../engine/config-files/parse.js";
import type { FileTree } from "../engine/project/tree.js";

/** One line of a `package.json`. */
export interface Dependency {
  readonly manifest: string;
  readonly section: string;
  readonly name: string;
  readonly range: string;
}

/** The package that `cwd` lies in, and at the root of a workspace, its members too. */
export async function homesOf(tree: FileTree, cwd: string): Promise<string[]> {
  const all = [...new Set([tree.root, ...(await memberFoldersOf(tree.root))])];
  const own = all.filter((home) => isWithin(cwd, home)).toSorted((a, b) => b.length - a.length)[0];
  return own === undefined || own === tree.root ? all : [own];
}

/** The folders below the homes that depend on one of the packages, and are no part of the install. */
export function packagesApart(
  names: readonly string[],
  homes: readonly string[],
  tree: FileTree,
): string[] {
  const declares = (file: string): boolean =>
    names.some((name) => tree.read(file)?.includes(`"${name}":`));
  return tree.files
    .filter((file) => file.endsWith("/package.json") && declares(file))
    .map((file) => path.posix.dirname(file))
    .filter((folder) => !homes.includes(folder) && homes.some((home) => isWithin(folder, home)));
}

export function dependenciesIn(homes: readonly string[], tree: FileTree): Dependency[] {
  return homes.flatMap((home) => {
    const manifest = path.posix.join(home, "package.json");
    const text = tree.read(manifest);
    if (text === undefined) {
      throw new EvenkeelError(`${home} has no package.json. Run this in a project.`);
    }
    const document = parseConfig(text, "json");
    if (typeof document === "string") {
      throw new EvenkeelError(`${manifest} is not valid JSON on ${document}`);
    }
    return document.fields.flatMap(({ path: [section = "", name, more], scalars: [value] }) =>
      DEPENDENCY_SECTIONS.includes(section) && name !== undefined && more === undefined && value
        ? { manifest, section, name, range: value.text }
        : [],
    );
  });
}

/** The text of a manifest with one range changed, and every other byte as it was. */
export function withRange(text: string, { section, name }: Dependency, range: string): string {
  const document = parseConfig(text, "json");
  const fields = typeof document === "string" ? [] : document.fields;
  const field = fields.find(
    ({ path: keys }) => keys.length === 2 && keys[0] === section && keys[1] === name,
  );
  return field ? splice(text, field.value, JSON.stringify(range)) : text;
}

/** A range in the style of the old one: `^1.2` becomes `^2.0`, and `1.x` becomes `2.x`. */
export function restyle(range: string, version: string): string {
  if (/^(?:[*xX]?|[a-z][\w-]*)$/.test(range) && !/^v\d/.test(range)) return range;
  const [, operator, numbers = ""] =
    /^((?:\^|~|>=|=)?\s*v?)(\d+(?:\.(?:\d+|[xX*])){0,2})(?:[-+][\w.+-]+)?$/.exec(range) ?? [];
  if (operator === undefined) return `^${version}`;
  if (semver.prerelease(version)) return operator + version;
  const parts = version.split(".");
  return (
    operator +
    numbers
      .split(".")
      .map((part, index) => (/\d/.test(part) ? parts[index] : part))
      .join(".")
  );
}

/** @throws unless the range is one that a registry answers. */
export function requireRegistryRange({ manifest, name, range }: Dependency, root: string): void {
  if (semver.validRange(range) !== null || /^[a-z][\w-]*$/.test(range)) return;
  throw new EvenkeelError(
    `${relativePath(root, manifest)} takes ${name} from "${range}", which is no range of versions. ` +
      `Change that yourself, and run \`evenkeel migrate --package ${name} --from VERSION\`.`,
  );
}
