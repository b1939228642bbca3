import path from "node:path";
import { isFile, listFiles } from "../../base/files/disk.js";
import { isRecord, readJson } from "../../base/files/json.js";
import { importName, packageOf, typesPackageOf } from "../../base/packages/names.js";
import type { LoadedVersion } from "../3-surface/loaded-version.js";

/**
 * The files of dependencies that the package's declarations reach, peers and `@types/node` aside.
 * Each gets a path below `node_modules` that depends on who imports what, and not on the package
 * manager's layout.
 */
export function placeDependencies({ project }: LoadedVersion): Map<string, string> {
  const { subject, environment } = project;
  const places = new Map([[subject.root, subject.manifest.name]]);
  const placed = new Map<string, string>();
  const files = new Set(
    [...project.imports.keys(), ...environment.parsed.keys()]
      .filter((file) => project.relative(file))
      .toSorted(),
  );
  for (const file of files) {
    const importer = project.relative(file) ? subject.root : packageRootOf(file).root;
    for (const { specifier, target } of project.linksOf(file)) {
      const { root, name } = packageRootOf(target);
      const wanted = packageOf(specifier) ?? name;
      const isPeer = importName(name) in subject.manifest.peers || wanted in subject.manifest.peers;
      if (project.relative(target) || isPeer || name === "@types/node") continue;
      if (!places.has(root)) {
        const installName = name.startsWith("@types/")
          ? typesPackageOf(importName(wanted))
          : wanted;
        const isBundled = !subject.local && root.startsWith(`${subject.root}/node_modules/`);
        const isNested = isBundled || [...places.values()].includes(installName);
        places.set(
          root,
          isNested ? `${places.get(importer)}/node_modules/${installName}` : installName,
        );
        for (const manifest of manifestsIn(root)) {
          placed.set(`${places.get(root)}/${manifest}`, `${root}/${manifest}`);
        }
      }
      placed.set(places.get(root) + target.slice(root.length), target);
      files.add(target);
    }
  }
  return placed;
}

/** Inner manifests set the module format of a folder, or redirect a subpath. */
function manifestsIn(root: string): string[] {
  return listFiles(root).filter(
    (file) =>
      path.posix.basename(file) === "package.json" &&
      !file.includes("node_modules/") &&
      !/^(?:tests?|examples?)\//.test(file),
  );
}

function packageRootOf(file: string): { root: string; name: string } {
  const installed = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+(?=\/)/.exec(file)?.[0];
  for (let root = installed ?? path.posix.dirname(file); ; root = path.posix.dirname(root)) {
    const manifest = isFile(`${root}/package.json`) ? readJson(`${root}/package.json`) : undefined;
    if (isRecord(manifest) && typeof manifest.name === "string") {
      return { root, name: manifest.name };
    }
    if (installed || root === path.posix.dirname(root)) {
      return { root, name: path.posix.basename(root) };
    }
  }
}
