import { textIn } from "../../base/packages/package.js";
import { type ConsumerProject, resolutionMode } from "../3-surface/consumer-project.js";
import type { EntryRequest } from "../entries/requests.js";
import type { Pair } from "../pair.js";

const RELATIVE_IMPORT = /\b(?:from|import|module)[\s(]*["'](\.\.?(?:\/[^"'\n]*)?)["']/g;

/**
 * Maps each `require` request to the `import` request that can stand in for it. Many packages publish
 * their declarations twice, alike but for file extensions, and one copy shows all that changed.
 */
export function findTwins(
  projects: Pair<ConsumerProject>,
  requests: readonly EntryRequest[],
): Map<EntryRequest, EntryRequest> {
  const finders = [new TwinFinder(projects.old), new TwinFinder(projects.new)];
  const imported = new Map(
    requests.filter(({ mode }) => mode === "import").map((request) => [request.entry, request]),
  );
  const twins = new Map<EntryRequest, EntryRequest>();
  for (const request of requests.filter(({ mode }) => mode === "require")) {
    const twin = imported.get(request.entry);
    if (twin && finders.every((finder) => finder.areTwins(twin, request))) twins.set(request, twin);
  }
  // A type that one entry shares with another must be known by all of its names, or by none.
  return twins.size === requests.length - imported.size ? twins : new Map();
}

class TwinFinder {
  readonly #project: ConsumerProject;
  readonly #seen = new Set<string>();

  constructor(project: ConsumerProject) {
    this.#project = project;
  }

  areTwins(imported: EntryRequest, required: EntryRequest): boolean {
    const pending = [[this.#project.typesOf(imported), this.#project.typesOf(required)]];
    const entry = pending[0]?.[1];
    if (entry === undefined || /^\s*export\s*=/m.test(textIn(this.#project.subject, entry))) {
      return false;
    }
    for (const [first, second] of pending) {
      if (first === second || this.#seen.has(`${first}\n${second}`)) continue;
      if (first === undefined || second === undefined) return false;
      this.#seen.add(`${first}\n${second}`);
      const [left, right] = [this.#read(first, imported), this.#read(second, required)];
      if (left.text !== right.text) return false;
      pending.push(...left.targets.map((target, index) => [target, right.targets[index]]));
    }
    return true;
  }

  #read(file: string, { mode }: EntryRequest): { text: string; targets: (string | undefined)[] } {
    const targets: (string | undefined)[] = [];
    const text = textIn(this.#project.subject, file).replaceAll(
      RELATIVE_IMPORT,
      (_, specifier: string) => {
        const { resolvedModule } = this.#project.resolve(specifier, resolutionMode(mode), file);
        targets.push(resolvedModule?.resolvedFileName);
        return "";
      },
    );
    return { text: text.replace(/\/\/# sourceMappingURL=.*/, ""), targets };
  }
}
