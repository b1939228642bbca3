import path from "node:path";
import {
  formatByExtension,
  isTypeScriptFile,
  typedNamesOf,
} from "../../../base/files/extensions.js";
import { isRecord, readJson } from "../../../base/files/json.js";
import { remembered } from "../../../base/lists.js";
import {
  exportsTarget,
  type ExportsTarget,
  subpathMap,
} from "../../../base/packages/exports-map.js";
import { importName, packageOf, typesPackageOf } from "../../../base/packages/names.js";
import { type Package, findInstalled } from "../../../base/packages/package.js";
import { Installation } from "../../3-surface/installation.js";
import type { Mode } from "../../entries/requests.js";
import { NeedsCompiler, fitsCompiler } from "./needs-compiler.js";
import { typedTargets } from "./targets.js";

type Fields = Readonly<Record<string, unknown>>;

const ODD_SEGMENT = /\\|\/(?:\.\.?|node_modules)(?:\/|$)/;

/**
 * Finds declaration files as `ConsumerProject` does, without the compiler. It knows the usual layouts, and
 * throws {@link NeedsCompiler} on any other.
 */
export class DeclarationFinder {
  readonly subject: Package;
  readonly #installation: Installation;
  readonly #peers: ReadonlyMap<string, string>;
  readonly #manifests = new Map<string, Fields | undefined>();
  readonly #copies = new Map<string, string>();
  readonly #installed = remembered((base) => remembered((name) => findInstalled(name, base)));

  constructor(subject: Package, peers: ReadonlyMap<string, string>) {
    this.subject = subject;
    this.#installation = new Installation(subject);
    this.#peers = peers;
  }

  /** The path of a file inside the package; nothing for any other file. */
  relative(file: string): string | undefined {
    return this.#installation.relative(file);
  }

  exists(file: string): boolean {
    return this.#installation.host.fileExists(file);
  }

  /** How the imports of a file are resolved. */
  modeOf(file: string): Mode {
    const format = formatByExtension(file) ?? this.#manifestOf(this.#scopeOf(file))?.type;
    return format === "module" ? "import" : "require";
  }

  find(specifier: string, mode: Mode, from: string): string | undefined {
    if (specifier.includes("\\")) throw new NeedsCompiler();
    const folder = path.posix.dirname(from);
    if (/^\.\.?(?:\/|$)/.test(specifier)) {
      const target = path.posix.join(folder, specifier);
      const namesFolder = /(?:^|\/)\.{0,2}$/.test(specifier);
      return namesFolder ? this.#inFolder(target.replace(/\/$/, "")) : this.#atPath(target);
    }
    if (specifier.startsWith("#")) {
      const scope = this.#scopeOf(from);
      return this.#inMap(scope, this.#manifestOf(scope)?.imports, specifier, mode);
    }
    const name = packageOf(specifier);
    if (name === undefined) throw new NeedsCompiler();
    const subpath = `.${specifier.slice(name.length)}`;
    if (name === importName(this.subject.manifest.name)) {
      return this.#inPackage(this.subject.root, subpath, mode);
    }
    const base = this.#peers.get(name) ?? folder;
    const [found, ...others] = [name, typesPackageOf(name)].flatMap((each) => {
      const root = this.#onlyCopy(each, base);
      return (root && this.#inPackage(root, subpath, mode)) ?? [];
    });
    // Which of a package and its `@types` wins depends on which is installed nearer.
    if (others.length > 0) throw new NeedsCompiler();
    return found;
  }

  /** Whether the compiler takes two copies of a package for one depends on their versions. */
  #onlyCopy(name: string, from: string): string | undefined {
    const root = this.#installed(from)(name);
    if (root === undefined) return undefined;
    if ((this.#copies.get(name) ?? root) !== root) throw new NeedsCompiler();
    this.#copies.set(name, root);
    return root;
  }

  #inPackage(root: string, subpath: string, mode: Mode): string | undefined {
    const manifest = this.#manifestOf(root);
    if (manifest?.exports) return this.#inMap(root, manifest.exports, subpath, mode);
    if (subpath === ".") return this.#inFolder(root);
    refuseRedirects(manifest);
    const target = path.posix.join(root, subpath);
    return mode === "import" ? this.#withOtherEnding(target) : this.#atPath(target);
  }

  #inMap(root: string, map: unknown, key: string, mode: Mode): string | undefined {
    for (const target of typedTargets(map, key, mode)) {
      if (!target.startsWith("./") || ODD_SEGMENT.test(target)) throw new NeedsCompiler();
      const file = path.posix.join(root, target);
      const found = isTypeScriptFile(file) ? file : this.#withOtherEnding(file);
      if (found && this.exists(found)) return found;
      // For a `#` import, the compiler settles for the first JavaScript that it meets.
      if (key.startsWith("#") && this.exists(file)) throw new NeedsCompiler();
    }
    return undefined;
  }

  #atPath(target: string): string | undefined {
    const file = this.#asFile(target);
    const index = file ? undefined : this.#inFolder(target);
    // JavaScript hides a folder of its name from a relative import, but not from a package's.
    if (index && this.exists(`${target}.js`)) throw new NeedsCompiler();
    return file ?? index;
  }

  #inFolder(folder: string): string | undefined {
    const manifest = this.#manifestOf(folder);
    refuseRedirects(manifest);
    const named = [manifest?.typings, manifest?.types, manifest?.main].find(
      (each) => typeof each === "string" && each !== "",
    );
    const index = this.#asFile(`${folder}/index`);
    if (typeof named !== "string") return index;
    if (/^\/|[\\:]/.test(named)) throw new NeedsCompiler();
    const target = path.posix.join(folder, named).replace(/\/$/, "");
    if (isTypeScriptFile(target) && this.exists(target)) return target;
    const exact = this.#withOtherEnding(target);
    const guessed = exact ?? this.#asFile(target) ?? this.#asFile(`${target}/index`);
    // In a package of ES modules, the compiler guesses for some importers and not for others.
    if (guessed !== exact && manifest?.type === "module") throw new NeedsCompiler();
    return guessed ?? index;
  }

  #asFile(target: string): string | undefined {
    return this.#withOtherEnding(target) ?? this.#withOtherEnding(`${target}.js`);
  }

  #withOtherEnding(file: string): string | undefined {
    return typedNamesOf(file).find((candidate) => this.exists(candidate));
  }

  /** The nearest folder that has a manifest. */
  #scopeOf(file: string): string {
    const folder = path.posix.dirname(file);
    return folder === file || this.#manifestOf(folder) ? folder : this.#scopeOf(folder);
  }

  #manifestOf(folder: string): Fields | undefined {
    if (!this.#manifests.has(folder)) {
      const file = `${folder}/package.json`;
      const value = this.exists(file) ? readJson(file) : undefined;
      const fields = isRecord(value) ? value : undefined;
      const exports = exportsTarget(fields?.exports);
      this.#manifests.set(folder, fields && { ...fields, exports: exports && bySubpath(exports) });
    }
    return this.#manifests.get(folder);
  }
}

function bySubpath(exports: ExportsTarget): Fields {
  const map = subpathMap(exports);
  if (Object.keys(map).some((key) => !key.startsWith("."))) throw new NeedsCompiler();
  return map;
}

function refuseRedirects(manifest: Fields | undefined): void {
  const ranges = Object.keys(isRecord(manifest?.typesVersions) ? manifest.typesVersions : {});
  if (ranges.some(fitsCompiler)) throw new NeedsCompiler();
}
