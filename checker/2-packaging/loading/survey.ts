// Follows the imports of a package's entries and commands, and lists what would stop them.

import path from "node:path";
import { isFile } from "../../../base/files/disk.js";
import { isJavaScriptFile } from "../../../base/files/extensions.js";
import { lineAt } from "../../../base/files/text.js";
import { groupBy, remembered } from "../../../base/lists.js";
import { type Package, textIn } from "../../../base/packages/package.js";
import type { Loading } from "../../1-sources/frozen/format.js";
import { reportOf } from "../../1-sources/frozen/restore.js";
import { PLATFORMS, type Platform, oldestNode, promisedVersions } from "../../entries/platforms.js";
import { FEATURES } from "../scripts/features.js";
import { parseFile } from "../scripts/parse.js";
import { type Script, readScript } from "../scripts/script.js";
import { Dependencies } from "./dependencies.js";
import { type LocalFault, fileFaults } from "./file-faults.js";
import { type ImportSite, followImport } from "./import-faults.js";
import { type Route, isMeantToLoad } from "./routes.js";

/** A file on one platform. It is a second one where a `require` waits for it. */
interface Module {
  readonly file: string;
  readonly isRequired: boolean;
  readonly importers: Module[];
  /** The ids of the routes that start here. */
  readonly routes: string[];
}

interface Occurrence {
  readonly module: Module;
  readonly fault: LocalFault;
}

export class Survey {
  readonly dependencies: Dependencies;
  /** What is asked of each dependency. */
  readonly asked: Map<string, Set<string>> = new Map();
  /** The files that could not be followed. */
  readonly unread: Set<string> = new Set();
  readonly #subject: Package;
  readonly #routes: readonly Route[];
  readonly #promised: string | undefined;
  readonly #scriptOf = remembered((file) => this.#read(file));

  /** `isSearched` picks the dependencies in which to look for top-level `await`. */
  constructor(
    subject: Package,
    routes: readonly Route[],
    isSearched: (dependency: string) => boolean = () => true,
  ) {
    this.dependencies = new Dependencies(subject, isSearched);
    this.#subject = subject;
    this.#routes = routes.filter((route) => isMeantToLoad(subject, route));
    this.#promised = promisedVersions(subject.manifest);
  }

  /** May be called again, once there are more dependencies. Nothing for an early report. */
  run(): Loading | undefined {
    const report = reportOf(this.#subject);
    if (report) return report.loading;
    const traced = PLATFORMS.flatMap((platform) =>
      groupBy(this.#walk(platform), ({ fault }) => `${fault.kind} ${fault.subject}`).flatMap(trace),
    );
    const places = groupBy(traced, ({ module, fault }) => `${module.file} ${fault.says}`);
    const faults = places.flatMap((group) =>
      group.slice(0, 1).map(({ module: { file }, fault: { offset, ...fault } }) => {
        const line = lineAt(textIn(this.#subject, file), offset);
        return { ...fault, file, line, routes: group.flatMap(({ routes }) => routes) };
      }),
    );
    return { faults, uses: [...this.asked.values()].flatMap((uses) => [...uses]).toSorted() };
  }

  #walk(platform: Platform): Occurrence[] {
    const modules = new Map<string, Module>();
    const moduleAt = (file: string, isRequired: boolean): Module => {
      const key = `${isRequired} ${file}`;
      const module = modules.get(key) ?? { file, isRequired, importers: [], routes: [] };
      modules.set(key, module);
      return module;
    };
    for (const { id, mode, target, command } of this.#routes.filter(
      (each) => each.platform === platform,
    )) {
      if (target.is !== "file" || (command && !this.#runsInNode(target.file))) continue;
      moduleAt(target.file, mode === "require").routes.push(id);
    }
    const inspect = remembered((isRequired: boolean) =>
      remembered((from) => this.#follow({ from, platform, isRequired })),
    );
    const occurrences: Occurrence[] = [];
    for (const module of modules.values()) {
      const { file, isRequired } = module;
      const script = this.#scriptOf(file);
      if (!script) continue;
      const { faults, targets } = inspect(isRequired)(file);
      for (const target of targets) {
        moduleAt(target.file, isRequired || target.isRequired).importers.push(module);
      }
      const all = [...fileFaults(this.#subject, file, script, platform, isRequired), ...faults];
      for (const fault of all) {
        if (this.#matters(fault, platform)) occurrences.push({ module, fault });
      }
    }
    return occurrences;
  }

  #follow(place: Place): { faults: LocalFault[]; targets: Target[] } {
    const [faults, targets]: [LocalFault[], Target[]] = [[], []];
    const site = { subject: this.#subject, dependencies: this.dependencies, ...place };
    for (const imported of this.#scriptOf(place.from)?.imports ?? []) {
      const { file, asked, faults: found } = followImport({ ...site, imported });
      faults.push(...found);
      if (file !== undefined) targets.push({ file, isRequired: imported.mode === "require" });
      if (!asked) continue;
      const uses = this.asked.get(asked.name) ?? new Set<string>();
      for (const use of asked.uses) uses.add(use);
      this.asked.set(asked.name, uses);
    }
    return { faults, targets };
  }

  /** Without `engines`, no syntax is too new. */
  #matters({ kind, needs }: LocalFault, { versions }: Platform): boolean {
    if (kind === "new-syntax" && this.#promised === undefined) return false;
    return needs === undefined || oldestNode([versions, this.#promised], needs) !== undefined;
  }

  #read(file: string): Script | undefined {
    if (!this.#isScript(file) || this.#subject.unbuilt?.includes(file)) return undefined;
    const promised = this.#promised;
    const features = FEATURES.filter(
      ({ needs }) => !needs || (promised !== undefined && oldestNode([promised], needs)),
    );
    const parsed = parseFile(this.#subject, file);
    const script = parsed && readScript(parsed, features);
    if (!script) this.unread.add(file);
    return script;
  }

  #isScript(file: string): boolean {
    const hasNoExtension = path.posix.extname(file) === "";
    return isJavaScriptFile(file) || (hasNoExtension && isFile(`${this.#subject.root}/${file}`));
  }

  /** Another runtime, or a flag, changes the rules. */
  #runsInNode(file: string): boolean {
    if (!this.#isScript(file)) return false;
    const shebang = /^#!.*/.exec(textIn(this.#subject, file))?.[0];
    return shebang === undefined ? isJavaScriptFile(file) : PLAIN_NODE.test(shebang);
  }
}

/** Node, with no flags but those that leave its loader as it is. */
const PLAIN_NODE =
  /\bnode(?:\s+--(?:no-warnings|no-deprecation|enable-source-maps|expose-gc|(?:disable-warning|max-old-space-size)=\S+))*\s*$/;

type Place = Pick<ImportSite, "from" | "platform" | "isRequired">;
type Target = Pick<Module, "file" | "isRequired">;

/** Walks back from the occurrences of one fault. Each route goes to the nearest that it reaches. */
function trace(occurrences: readonly Occurrence[]): (Occurrence & { routes: string[] })[] {
  const traced = occurrences.map((each) => ({ ...each, routes: new Array<string>() }));
  const nearest = new Map<Module, string[]>();
  for (const { module, routes } of traced) if (!nearest.has(module)) nearest.set(module, routes);
  for (const [module, routes] of nearest) {
    routes.push(...module.routes);
    for (const importer of module.importers) {
      if (!nearest.has(importer)) nearest.set(importer, routes);
    }
  }
  return traced.filter(({ routes }) => routes.length > 0);
}
