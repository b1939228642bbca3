import type { Severity } from "../result.js";

/**
 * A kind of finding.
 *
 * @sealed
 */
export interface Rule {
  /** What a finding has as its `rule`, such as `parameter-required`. */
  readonly id: string;
  /** At its worst. A breaking rule is only risky where it concerns hand-built values. */
  readonly severity: Severity;
  /** What happened, in one line. */
  readonly summary: string;
  /** Who is affected, and how. */
  readonly explanation: string;
  /** How to make the change compatibly, or what to do about the finding. */
  readonly remedy: string;
  /** Files of a package, before and after a change that the rule reports. */
  readonly example: {
    readonly before: Readonly<Record<string, string>>;
    readonly after: Readonly<Record<string, string>>;
  };
}

export type Definition = Omit<Rule, "id">;

/** An example that is one declaration file. */
export function declarations(before: string, after: string): Rule["example"] {
  return { before: { "index.d.ts": before }, after: { "index.d.ts": after } };
}

/** An example that is a change to some fields of the manifest, beside files that stay the same. */
export function manifest(
  before: object,
  after: object,
  files: Record<string, string> = {},
): Rule["example"] {
  const withFields = (fields: object): Record<string, string> => ({
    ...files,
    "package.json": JSON.stringify(fields),
  });
  return { before: withFields(before), after: withFields(after) };
}
