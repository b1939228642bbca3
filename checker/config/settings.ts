/** The contents of `evenkeel.json`. */
export interface Config {
  /** Which versions must be compatible with one another. `"semver"` by default. */
  readonly versioning?: "semver" | "epoch" | { readonly semverSince: string };
  /** Which subpaths are public API, as globs such as `./dist/**`. */
  readonly entries?: { readonly include?: readonly string[]; readonly exclude?: readonly string[] };
  /** What marks API as free to change. Each list replaces its default. */
  readonly exempt?: {
    /** Doc tags, without the `@`. */
    readonly tags?: readonly string[];
    /** Words that a doc comment starts with. */
    readonly comments?: readonly string[];
    /** Starts of names. */
    readonly prefixes?: readonly string[];
    /** Last words of entries and packages. */
    readonly words?: readonly string[];
  };
  /** Packages of the workspace that carry one version, by name or glob: one group, or several. */
  readonly lockstep?: readonly string[] | readonly (readonly string[])[];
  /** In `package.json`: the folder of the migrations that the package ships. */
  readonly migrations?: string;
}

export type Versioning = NonNullable<Config["versioning"]>;
export type Exemptions = Required<NonNullable<Config["exempt"]>>;

/** A config with its defaults filled in. */
export interface Settings {
  readonly versioning: Versioning;
  readonly entries: NonNullable<Config["entries"]>;
  readonly exempt: Exemptions;
  readonly lockstep: readonly (readonly string[])[];
}

export function withDefaults({ versioning, entries, exempt, lockstep = [] }: Config): Settings {
  const tags = exempt?.tags ?? ["internal", "alpha", "beta", "experimental"];
  const isOneGroup = lockstep.some((each) => typeof each === "string");
  return {
    versioning: versioning ?? "semver",
    entries: entries ?? {},
    exempt: {
      tags: tags.map((tag) => tag.replace(/^@/, "")),
      comments: exempt?.comments ?? ["INTERNAL API"],
      prefixes: exempt?.prefixes ?? ["unstable_", "experimental_"],
      words: exempt?.words ?? ["testkit", "tck", "experimental", "internal"],
    },
    lockstep: isOneGroup ? [lockstep.flat()] : lockstep.map((group) => [group].flat()),
  };
}
