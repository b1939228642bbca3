import path from "node:path";
import semver from "semver";
import { EvenkeelError } from "../errors.js";
import { acceptanceFolder } from "../reports/folders.js";
import type { Finding } from "../result.js";
import { namesIn, relativePath } from "../sources/disk.js";
import { readJson } from "../sources/text.js";

/** Which findings an acceptance is for. `*` matches any text. */
export interface Pattern {
  readonly rule: string;
  readonly symbol: string;
  readonly entry?: string;
}

export interface Acceptance extends Pattern {
  /** The newest baseline that it covers. */
  readonly baseline: string;
  readonly reason: string;
  /** Relative to `cwd`. */
  readonly file: string;
}

export async function readAcceptances(home: string, cwd: string): Promise<Acceptance[]> {
  const folder = acceptanceFolder(home);
  const files = namesIn(folder).flatMap((baseline) =>
    namesIn(path.join(folder, baseline))
      .filter((name) => name.endsWith(".json"))
      .map((name) => ({ baseline, name })),
  );
  if (files.length === 0) return [];
  const [{ validate }, { acceptanceSchema }] = await Promise.all([
    import("../config/validate.js"),
    import("./schema.js"),
  ]);
  return files.flatMap(({ baseline, name }) => {
    const file = relativePath(cwd, path.join(folder, baseline, name));
    if (semver.valid(baseline) === null) {
      throw new EvenkeelError(
        `${file} is in a folder that is not named for a version. Move it to api/accepted/<baseline>/.`,
      );
    }
    const { reason, breaks } = validate(
      acceptanceSchema,
      readJson(path.resolve(cwd, file), file),
      file,
    );
    return breaks.map((pattern) => ({ ...pattern, baseline, reason, file }));
  });
}

export function coversBaseline(acceptance: Acceptance, baseline: string): boolean {
  return semver.lte(baselineName(baseline), acceptance.baseline);
}

/** The folder name for acceptances against a baseline, whose version may be no valid one. */
export function baselineName(version: string): string {
  return semver.valid(version, { loose: true }) ?? "0.0.0";
}

/** A finding is accepted only when it is for each of its entries. */
export function byEntry(finding: Finding): Finding[] {
  return [finding.entry, ...finding.otherEntries].map((entry) => ({ ...finding, entry }));
}

export function matches(
  pattern: Pattern,
  finding: Pick<Finding, "rule" | "symbol" | "entry">,
): boolean {
  return (
    fits(pattern.rule, finding.rule) &&
    fits(pattern.symbol, finding.symbol) &&
    fits(pattern.entry ?? "*", finding.entry)
  );
}

/** `*` matches any text, and `\*` a star. */
export function fits(pattern: string, text: string): boolean {
  const [first = "", ...others] = pattern
    .split(/(?<!\\)\*/)
    .map((part) => part.replaceAll("\\*", "*"));
  const last = others.pop();
  if (last === undefined) return text === first;
  let offset = text.startsWith(first) ? first.length : Infinity;
  for (const part of others) {
    offset = text.includes(part, offset) ? text.indexOf(part, offset) + part.length : Infinity;
  }
  return offset <= text.length - last.length && text.endsWith(last);
}

/** The pattern that matches just this text. */
export function literal(text: string): string {
  return text.replaceAll("*", String.raw`\*`);
}
