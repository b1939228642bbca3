import { describedNameOf, isJavaScriptFile } from "../../base/files/extensions.js";
import { subpathMap } from "../../base/packages/exports-map.js";
import { loadedByMain } from "../2-packaging/scripts/loaded-files.js";
import { namedFiles, runtimeFile } from "../entries/loading.js";
import type { EntryRequest } from "../entries/requests.js";
import type { Pair } from "../pair.js";
import type { Surface } from "./exports.js";
import type { LoadedVersion } from "./loaded-version.js";

/**
 * With no `exports` map, or with a wildcard in it, any file can be imported. An inner one was
 * published only for the sake of the main entry, which loads it and exports nothing of it, or which
 * holds its script. A file that the main entry has no part in, such as a plugin, can only have been
 * meant for consumers.
 */
export class InnerModules {
  readonly #versions: Pair<LoadedVersion>;
  readonly #mains: readonly EntryRequest[];
  readonly #passedOn = new Set<EntryRequest>();
  readonly #withValues = new Set<EntryRequest>();
  #declarations: ReadonlySet<string> | undefined;
  #scripts: ReadonlySet<string> | undefined;

  constructor(
    versions: Pair<LoadedVersion>,
    requests: readonly EntryRequest[],
    { names, exports }: Surface,
  ) {
    this.#versions = versions;
    this.#mains = requests.filter(({ entry }) => entry === ".");
    for (const found of names.values()) {
      if (found.every(({ request }) => request.deep)) continue;
      for (const { request } of found) this.#passedOn.add(request);
    }
    for (const { request, old } of exports) if (old?.value) this.#withValues.add(request);
  }

  has(request: EntryRequest): boolean {
    const file = this.#versions.old.project.typesOf(request);
    if (file === undefined) return false;
    if (this.#lacksScript(request)) {
      return this.#isDeclaredByMain(file) || (this.#withValues.has(request) && this.#liesApart());
    }
    if (!request.deep || this.#passedOn.has(request)) return false;
    return this.#isDeclaredByMain(file) || this.#isRunByMain(file);
  }

  /** Whether its path promises a script that is not there, in a package that does have scripts. */
  #lacksScript(request: EntryRequest): boolean {
    const { subject } = this.#versions.old.project;
    const isListed = Object.hasOwn(subpathMap(subject.manifest.exports ?? null), request.entry);
    const isPromised =
      request.deep || (!isListed && namedFiles(subject, request).some(isJavaScriptFile));
    const hasScript = (each: EntryRequest): boolean => runtimeFile(subject, each) !== undefined;
    return isPromised && !hasScript(request) && this.#mains.some(hasScript);
  }

  /** Whether the declarations have a folder of their own, away from the scripts. */
  #liesApart(): boolean {
    const { project } = this.#versions.old;
    return this.#mains.every(
      (main) => !project.subject.files.has(this.#scriptOf(project.typesOf(main))),
    );
  }

  #isDeclaredByMain(file: string): boolean {
    const { project } = this.#versions.old;
    this.#declarations ??= new Set(
      this.#mains.flatMap((each) => [...project.reachedFrom(project.typesOf(each) ?? "")]),
    );
    return this.#declarations.has(file);
  }

  #isRunByMain(file: string): boolean {
    // A frozen report holds no scripts, so those of the new version stand in.
    this.#scripts ??= loadedByMain(this.#versions.new.project.subject);
    return this.#scripts.has(this.#scriptOf(file));
  }

  #scriptOf(declarations: string = ""): string {
    return describedNameOf(this.#versions.old.project.relative(declarations) ?? "");
  }
}
