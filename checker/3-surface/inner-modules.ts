import { describedNameOf } from "../../base/files/extensions.js";
import { loadedByMain } from "../2-packaging/scripts/loaded-files.js";
import type { EntryRequest } from "../entries/requests.js";
import type { Pair } from "../pair.js";
import type { Surface } from "./exports.js";
import type { LoadedVersion } from "./loaded-version.js";

/**
 * With no `exports` map, any file can be imported. An inner one is loaded by the main entry, which
 * exports nothing of it, so it was published for that entry's sake. A file that the main entry never
 * loads, such as a plugin, can only have been meant for consumers.
 */
export class InnerModules {
  readonly #versions: Pair<LoadedVersion>;
  readonly #passedOn = new Set<EntryRequest>();
  readonly #declarations: ReadonlySet<string>;
  #scripts: ReadonlySet<string> | undefined;

  constructor(
    versions: Pair<LoadedVersion>,
    requests: readonly EntryRequest[],
    { names }: Surface,
  ) {
    const { project } = versions.old;
    const mains = requests.some(({ deep }) => deep) ? requests.filter(({ deep }) => !deep) : [];
    this.#versions = versions;
    this.#declarations = new Set(
      mains.flatMap((each) => [...project.reachedFrom(project.typesOf(each) ?? "")]),
    );
    for (const found of names.values()) {
      if (found.every(({ request }) => request.deep)) continue;
      for (const { request } of found) this.#passedOn.add(request);
    }
  }

  has(request: EntryRequest): boolean {
    const { project } = this.#versions.old;
    const file =
      request.deep && !this.#passedOn.has(request) ? project.typesOf(request) : undefined;
    if (file === undefined) return false;
    if (this.#declarations.has(file)) return true;
    // A frozen report holds no scripts, so those of the new version stand in.
    this.#scripts ??= loadedByMain(this.#versions.new.project.subject);
    return this.#scripts.has(describedNameOf(project.relative(file) ?? ""));
  }
}
