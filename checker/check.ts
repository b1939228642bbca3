import type { Analysis, Job } from "./analysis/job.js";
import { analyseInWorker } from "./analysis/supervise.js";
import { loadSettings } from "./config/load.js";
import type { Config } from "./config/settings.js";
import { CheckError } from "./errors.js";
import type { CheckResult, Release } from "./result.js";
import { openDefaultBaseline, openSource } from "./sources/open.js";
import type { Package } from "./sources/package.js";
import { combine, judge } from "./verdict/gate.js";

export interface CheckOptions {
  /** The package to check: a folder, a `.tgz` file or `npm:name@range`. `cwd` by default. */
  readonly source?: string;
  /** Its baselines, in the same forms. By default, the newest published version not above its own. */
  readonly against?: string | readonly string[];
  /** Fail on risky findings too. */
  readonly strict?: boolean;
  /** The release that is planned, in place of the one that the version numbers declare. */
  readonly release?: Release;
  /** Seconds that the comparison with one baseline may take, downloads aside. 120 by default. */
  readonly timeout?: number;
  /** A config, or the path of a file that holds one. By default `evenkeel.json` is looked for. */
  readonly config?: Config | string;
  /** The folder that paths start from. `process.cwd()` by default. */
  readonly cwd?: string;
  /** Called with a short description of each step as it starts. */
  readonly onProgress?: (step: string) => void;
}

const DEFAULT_TIMEOUT_SECONDS = 120;

/**
 * Compares a package with its baselines, and says whether it may be released as its version.
 * Prints nothing, and runs no code of the packages.
 *
 * @throws {@link CheckError} if a source or the config cannot be read.
 */
export function check(options: CheckOptions = {}): Promise<CheckResult> {
  return checkWith(analyseInWorker, options);
}

export type Analyser = (job: Job, timeoutSeconds: number) => Promise<Analysis>;

export async function checkWith(analyse: Analyser, options: CheckOptions): Promise<CheckResult> {
  const {
    source = ".",
    cwd = process.cwd(),
    timeout = DEFAULT_TIMEOUT_SECONDS,
    onProgress,
  } = options;
  if (!(timeout > 0)) throw new CheckError("The timeout must be a number of seconds above 0.");
  const against = [options.against ?? []].flat();
  onProgress?.(`Opening ${[source, ...against].join(", ")}`);
  const [current, ...named] = await openAll([source, ...against], cwd);
  if (!current) throw new CheckError("There is no package to check.");
  const settings = await loadSettings(options.config, current, cwd);
  const baselines = named.length > 0 ? named : [await openDefaultBaseline(current, cwd)];
  const policy = {
    versioning: settings.versioning,
    strict: options.strict ?? false,
    release: options.release,
  };
  const results: CheckResult[] = [];
  for (const baseline of baselines) {
    const { name, version } = baseline.manifest;
    onProgress?.(`Comparing ${current.manifest.name} ${current.manifest.version} with ${version}`);
    // Consumers of a fork or a renamed package install it under the old name.
    const packages = {
      old: baseline,
      new: { ...current, manifest: { ...current.manifest, name } },
    };
    const analysis = await analyse({ packages, settings }, timeout);
    const renamed =
      name === current.manifest.name
        ? []
        : [`The baseline is named ${name}, and the package ${current.manifest.name}.`];
    const manifests = { old: baseline.manifest, new: current.manifest };
    results.push(
      judge(manifests, { ...analysis, warnings: [...renamed, ...analysis.warnings] }, policy),
    );
  }
  return combine(results);
}

/** Waits for every source even if one fails, so that none is left half fetched. */
async function openAll(sources: readonly string[], cwd: string): Promise<Package[]> {
  const outcomes = await Promise.allSettled(sources.map((source) => openSource(source, cwd)));
  return outcomes.map((outcome) => {
    if (outcome.status === "rejected") throw outcome.reason;
    return outcome.value;
  });
}
