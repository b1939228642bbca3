// What is wrong with one import.

import path from "node:path";
import { isJavaScriptFile, isJsonFile } from "../../../base/files/extensions.js";
import type { FileTree, Package } from "../../../base/packages/package.js";
import { isModuleFile } from "../../entries/loading.js";
import {
  type Platform,
  REQUIRES_MODULES,
  oldestNode,
  promisedVersions,
} from "../../entries/platforms.js";
import {
  type JavaScriptExports,
  hasModuleSyntax,
  javaScriptExports,
} from "../javascript-exports.js";
import type { Import } from "../scripts/script.js";
import { NEWEST_KNOWN, isKnownBuiltin, needsOfBuiltin } from "./builtins.js";
import type { Dependencies } from "./dependencies.js";
import { type LocalFault, newSyntax } from "./file-faults.js";
import { type InPackage, type Located, locateEntry, resolve } from "./resolve.js";

export interface ImportSite {
  readonly subject: Package;
  readonly dependencies: Dependencies;
  readonly platform: Platform;
  readonly from: string;
  /** A `require` is waiting for the file that makes the import. */
  readonly isRequired: boolean;
  readonly imported: Import;
}

export interface Followed {
  readonly faults: readonly LocalFault[];
  /** The package's own file that it leads to. */
  readonly file?: string;
  /** The dependency that it leads to, with what it asks of that. */
  readonly asked?: { readonly name: string; readonly uses: readonly string[] };
}

export function followImport(site: ImportSite): Followed {
  const { subject, platform, from, imported } = site;
  const found = resolve(subject, from, imported.specifier, { platform, mode: imported.mode });
  if (found.is === "elsewhere") return { faults: [] };
  if (found.is === "builtin") return { faults: builtinFaults(site) };
  if (found.is === "package") return followPackage(site, found);
  const faults = targetFaults(site, subject, found);
  return found.is === "file" ? { faults, file: found.file } : { faults };
}

/** A fault whose sentence starts with the import. */
function fault(
  site: ImportSite,
  kind: LocalFault["kind"],
  subject: string,
  rest: string,
): LocalFault {
  const { mode, specifier, offset } = site.imported;
  return { kind, subject, says: `${mode}s \`${specifier}\`${rest}`, offset };
}

function builtinFaults(site: ImportSite): LocalFault[] {
  const { subject, platform, imported } = site;
  if (platform.versions === undefined) return [];
  const { specifier } = imported;
  if (specifier.startsWith("node:") && !isKnownBuiltin(specifier)) {
    const admitsKnown = oldestNode([promisedVersions(subject.manifest), `<=${NEWEST_KNOWN}`]);
    const rest = `, which no Node up to ${NEWEST_KNOWN} has`;
    return admitsKnown ? [fault(site, "unresolved", specifier, rest)] : [];
  }
  return needsOfBuiltin(imported).map(([name, needs]) => newSyntax(name, needs, imported.offset));
}

function followPackage(site: ImportSite, target: InPackage): Followed {
  const { subject, dependencies, platform, imported } = site;
  const { name } = target;
  const faults = manifestFaults(site, name);
  // Which version of a peer there is, is up to the consumer.
  if (!Object.hasOwn(subject.manifest.dependencies, name)) return { faults };
  const use = `${imported.mode} ${imported.specifier}`;
  const asked = { name, uses: [use, ...imported.names.map((each) => `${use} ${each}`)] };
  const tree = dependencies.find(name);
  if (tree === undefined || tree === "linked") return { faults, asked };
  const found = locateEntry(tree, target, { platform, mode: imported.mode });
  const all = [...targetFaults(site, tree, found), ...awaitFaults(site, name, found)];
  const inDependency = all.map((each): LocalFault => {
    const isName = each.kind === "missing-name";
    const [subjectOfFault, exact] = isName ? [each.subject, each.use] : [name, use];
    return { ...each, subject: subjectOfFault, dependency: name, use: exact };
  });
  return { faults: [...faults, ...inDependency], asked };
}

function awaitFaults(site: ImportSite, name: string, found: Located): LocalFault[] {
  const { dependencies, platform, imported, isRequired } = site;
  const isSynchronous = platform.name === "node" && (isRequired || imported.mode === "require");
  if (!isSynchronous || found.is !== "file" || !dependencies.awaits(name, found.file)) return [];
  const rest = ", which has top-level `await`, so `require` cannot load it";
  return [fault(site, "top-level-await", name, rest)];
}

function manifestFaults(site: ImportSite, name: string): LocalFault[] {
  const { manifest } = site.subject;
  if (manifest.optionalDependencies.includes(name)) {
    return [fault(site, "optional-package", name, ", an optional dependency, without a guard")];
  }
  if (Object.hasOwn(manifest.dependencies, name)) return [];
  if (manifest.bundleDependencies.includes(name)) return [];
  if (manifest.optionalPeers.includes(name)) {
    return [fault(site, "absent-package", name, ", an optional peer, without a guard")];
  }
  if (Object.hasOwn(manifest.peers, name)) return [];
  const isForDevelopment = Object.hasOwn(manifest.devDependencies, name);
  const standing = isForDevelopment ? "only a dev dependency" : "no dependency";
  const which = name === site.imported.specifier ? "which" : `and \`${name}\``;
  return [fault(site, "absent-package", name, `, ${which} is ${standing}`)];
}

function targetFaults(site: ImportSite, tree: FileTree, found: Located): LocalFault[] {
  const { specifier } = site.imported;
  if (found.is === "file") {
    return [...formatFaults(site, tree, found.file), ...nameFaults(site, tree, found.file)];
  }
  if (found.is === "closed") {
    const rest = specifier.startsWith("#")
      ? ", for which `imports` gives no file"
      : ", which is not in the `exports` of that package";
    return [fault(site, "unresolved", specifier, rest)];
  }
  if (found.isInexact) {
    return [fault(site, "inexact-path", "", ", but Node needs the full name of the file")];
  }
  return tree === site.subject
    ? [fault(site, "missing-file", found.file, ", which the package does not publish")]
    : [fault(site, "unresolved", specifier, ", which that package does not have")];
}

const ATTRIBUTES = new Map([
  ["with", "^18.20.0 || >=20.10.0"],
  ["assert", "^16.15.0 || >=17.5.0 <22.0.0"],
]);

const FOR_BUNDLERS = /\.(?:css|s[ac]ss|less|svg|png|jpe?g|gif|html|vue|svelte)$/;

/** What Node makes of the kind of file. */
function formatFaults(site: ImportSite, tree: FileTree, file: string): LocalFault[] {
  const { mode, attributes = "", offset } = site.imported;
  if (site.platform.versions === undefined) return [];
  if (FOR_BUNDLERS.test(file) || (mode === "import" && /\.(?:node|[jt]sx|[cm]?ts)$/.test(file))) {
    return [fault(site, "wrong-format", path.posix.extname(file), ", which Node cannot load")];
  }
  if (mode === "require") {
    if (!isJavaScriptFile(file) || !isModuleFile(tree, file)) return [];
    const required = fault(site, "required-module", "", ", an ES module");
    return [{ ...required, needs: REQUIRES_MODULES }];
  }
  if (!isJsonFile(file)) return [];
  const needs = ATTRIBUTES.get(attributes);
  if (needs === undefined) {
    return [fault(site, "wrong-format", ".json", ' without `with { type: "json" }`')];
  }
  const syntax = newSyntax(`\`${attributes} { type: "json" }\``, needs, offset);
  // This is old syntax that Node has dropped, so it takes no promise in `engines` to matter.
  return [attributes === "assert" ? { ...syntax, kind: "wrong-format" } : syntax];
}

function nameFaults(site: ImportSite, tree: FileTree, file: string): LocalFault[] {
  const { names, specifier, offset } = site.imported;
  const isBundler = site.platform.versions === undefined;
  if (names.length === 0) return [];
  const isModule = hasModuleSyntax(tree, file);
  const isKnown = isModule || (!isBundler && (isJavaScriptFile(file) || isJsonFile(file)));
  if (!isKnown) return [];
  const exports = isJsonFile(file) ? undefined : exportsOf(tree, file);
  const isThere = (name: string): boolean => {
    if (!exports) return name === "default";
    if (exports.names.has(name) || (!isModule && IMPLIED.has(name))) return true;
    return exports.mayHave(name, (from) => tree !== site.subject || mayOffer(site, from, name));
  };
  const why = isModule ? "which does not export it" : "where Node finds no such export";
  return names
    .filter((name) => !isThere(name))
    .map((name) => {
      const says = `imports \`${name}\` from \`${specifier}\`, ${why}`;
      return {
        kind: "missing-name",
        subject: name,
        says,
        offset,
        use: `import ${specifier} ${name}`,
      };
    });
}

/** Only a dependency that is at hand can be known to lack a name. */
function mayOffer(site: ImportSite, specifier: string, name: string): boolean {
  const { subject, dependencies, platform, from } = site;
  const loader = { platform, mode: "import" } as const;
  const target = resolve(subject, from, specifier, loader);
  if (target.is !== "package" || !Object.hasOwn(subject.manifest.dependencies, target.name)) {
    return true;
  }
  const tree = dependencies.find(target.name);
  if (tree === undefined || tree === "linked") return true;
  const found = locateEntry(tree, target, loader);
  if (found.is !== "file" || !isJavaScriptFile(found.file)) return true;
  // A bundler looks the names of CommonJS up as it runs.
  if (platform.versions === undefined && !hasModuleSyntax(tree, found.file)) return true;
  const exports = exportsOf(tree, found.file);
  return exports.names.has(name) || exports.mayHave(name);
}

const IMPLIED = new Set(["__esModule", "module.exports"]);

const listed = new WeakMap<FileTree, Map<string, JavaScriptExports>>();

function exportsOf(tree: FileTree, file: string): JavaScriptExports {
  const known = listed.get(tree) ?? new Map<string, JavaScriptExports>();
  const exports = known.get(file) ?? javaScriptExports(tree, file, true);
  listed.set(tree, known.set(file, exports));
  return exports;
}
