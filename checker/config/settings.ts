import type { Versioning } from "../verdict/versioning.js";

/** The contents of `evenkeel.json`. */
export interface Config {
  /** Which versions must be compatible with one another. `"semver"` by default. */
  readonly versioning?: Versioning;
  /** Which subpaths are public API, as globs such as `./dist/**`. */
  readonly entries?: { readonly include?: readonly string[]; readonly exclude?: readonly string[] };
  /** What marks API as free to change. Each list replaces its default. */
  readonly exempt?: Partial<Exemptions>;
  /** Packages of the workspace that carry one version, by name or glob: one group, or several. */
  readonly lockstep?: readonly string[] | readonly (readonly string[])[];
  /** In `package.json`: the folder of the migrations that the package ships. */
  readonly migrations?: string;
}

export interface Exemptions {
  /** Doc tags, without the `@`. */
  readonly tags: readonly string[];
  /** Words that a doc comment starts with. */
  readonly comments: readonly string[];
  /** Starts of names. */
  readonly prefixes: readonly string[];
  /** Last words of entries and packages. */
  readonly words: readonly string[];
}

/** A config with its defaults filled in. */
export interface Settings {
  readonly versioning: Versioning;
  readonly entries: NonNullable<Config["entries"]>;
  readonly exempt: Exemptions;
  readonly lockstep: readonly (readonly string[])[];
}

export function withDefaults({ versioning, entries, exempt, lockstep = [] }: Config): Settings {
  const groups = lockstep.filter((each) => typeof each !== "string");
  return {
    lockstep: groups.length > 0 || lockstep.length === 0 ? groups : [lockstep.flat()],
    versioning: versioning ?? "semver",
    entries: entries ?? {},
    exempt: {
      tags: (exempt?.tags ?? ["internal", "alpha", "beta", "experimental"]).map((tag) =>
        tag.replace(/^@/, ""),
      ),
      comments: exempt?.comments ?? ["INTERNAL API"],
      prefixes: exempt?.prefixes ?? ["unstable_", "experimental_"],
      words: exempt?.words ?? ["testkit", "tck", "experimental", "internal"],
    },
  };
}
