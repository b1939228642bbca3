import type { Severity } from "../result.js";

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
  /** The shell command that builds the package. It runs in a copy of the folder of the config. */
  readonly build?: string;
  /** The folder that is published, from the package's own. `publishConfig.directory` by default. */
  readonly directory?: string;
  /** The baselines, as `check` takes them. A path starts from the package's folder. */
  readonly against?: string | readonly string[];
  /** Count risky findings as breaks. */
  readonly strict?: boolean;
  /** The folder of the reports and acceptances, inside the package's own. `api` by default. */
  readonly reports?: string;
  /** The severity that the findings of a rule get, by its id. */
  readonly rules?: Readonly<Record<string, Severity | undefined>>;
  /** The smallest release that may carry an addition, and one that may carry an accepted break. */
  readonly minimumBump?: { readonly added?: "minor"; readonly accepted?: "minor" | "major" };
  /** Even in a major release, allow no removal that the last release did not deprecate. */
  readonly requireDeprecation?: boolean;
  /** The oldest TypeScript that the declarations must work with, such as `"5.0"`. */
  readonly typescript?: string;
  /** In `package.json`: the folder of the migrations that the package ships. */
  readonly migrations?: string;
}

export type Versioning = NonNullable<Config["versioning"]>;
export type Exemptions = Required<NonNullable<Config["exempt"]>>;

export const DEFAULT_REPORTS = "api";

export interface Build {
  readonly command: string;
  /** Where it runs. By default, in the folder that is checked. */
  readonly folder: string | undefined;
}

/** A config with its defaults filled in. */
export interface Settings {
  readonly versioning: Versioning;
  readonly entries: NonNullable<Config["entries"]>;
  readonly exempt: Exemptions;
  readonly lockstep: readonly (readonly string[])[];
  readonly build: Build | undefined;
  readonly directory: string | undefined;
  readonly against: readonly string[];
  readonly strict: boolean;
  readonly reports: string;
  readonly rules: NonNullable<Config["rules"]>;
  readonly minimumBump: NonNullable<Config["minimumBump"]>;
  readonly requireDeprecation: boolean;
  readonly typescript: string | undefined;
}

export function withDefaults(config: Config, buildFolder?: string): Settings {
  const { versioning, entries, exempt, lockstep = [], build } = config;
  const tags = exempt?.tags ?? ["internal", "alpha", "beta", "experimental"];
  const isOneGroup = lockstep.some((each) => typeof each === "string");
  return {
    versioning: versioning ?? "semver",
    entries: entries ?? {},
    exempt: {
      tags: tags.map((tag) => tag.replace(/^@/, "")),
      comments: exempt?.comments ?? ["INTERNAL API"],
      prefixes: exempt?.prefixes ?? ["unstable_", "experimental_", "INTERNAL_"],
      words: exempt?.words ?? ["testkit", "tck", "experimental", "internal", "internals"],
    },
    lockstep: isOneGroup ? [lockstep.flat()] : lockstep.map((group) => [group].flat()),
    build: build === undefined ? undefined : { command: build, folder: buildFolder },
    directory: config.directory,
    against: [config.against ?? []].flat(),
    strict: config.strict ?? false,
    reports: config.reports ?? DEFAULT_REPORTS,
    rules: config.rules ?? {},
    minimumBump: config.minimumBump ?? {},
    requireDeprecation: config.requireDeprecation ?? false,
    typescript: config.typescript,
  };
}
