import type { Mode } from "./entries/requests.js";
import type { Consumer, Finding, Location, Witness } from "./result.js";
import { type RuleId, severityOf } from "./rules/catalog.js";

/** A consumer program that has yet to be compiled on its own against both versions. */
export interface Candidate extends Pick<Witness, "code"> {
  readonly mode: Mode;
  /** What it imports. Programs that import the same can be compiled together. */
  readonly specifiers: readonly string[];
  /** The settings that it needs, where it proves nothing under the usual ones. */
  readonly compilerOptions?: Consumer["compilerOptions"];
}

/** A finding before its witness is confirmed and its baseline is filled in. */
export interface RawFinding extends Omit<
  Finding,
  "package" | "baseline" | "fails" | "undecided" | "reason" | "inherited" | "reaches"
> {
  readonly rule: RuleId;
  readonly candidate?: Candidate;
  /** For an entry that still loads in one way: the way that it no longer does. */
  readonly lostMode?: Mode;
  /** What the subject has become, where a later break of it would give the same rule and symbol. */
  readonly outcome?: string;
  /** For a removal: the baseline had marked the subject `@deprecated`. */
  readonly wasDeprecated?: boolean;
  /** It is undecided because one of its types cannot be found. */
  readonly isUnresolved?: boolean;
  /** Phrases for what may lie behind it, the most telling first. Findings that share one are told as one. */
  readonly causes?: readonly string[];
  /** What follows from it with no edit of its own. An acceptance of one of these accepts it too. */
  readonly effects?: readonly RawFinding[];
}

type Details = Partial<
  Pick<
    RawFinding,
    | "entry"
    | "otherEntries"
    | "symbol"
    | "waived"
    | "candidate"
    | "lostMode"
    | "before"
    | "after"
    | "outcome"
    | "causes"
    | "effects"
  >
>;

/** A finding about the package as a whole, or about one of its entries. */
export function rawFinding(
  rule: RuleId,
  message: string,
  location: Location,
  details: Details = {},
): RawFinding {
  const blank = {
    entry: ".",
    otherEntries: [],
    symbol: "",
    waived: null,
    before: null,
    after: null,
    witness: null,
    consumer: null,
  };
  return { rule, severity: severityOf(rule), message, location, ...blank, ...details };
}

/** The cause of the findings that miss an export, be it in the types or in the JavaScript. */
export function removalOf(symbol: string): string {
  return `the removal of \`${symbol}\``;
}

export const NEW_MODULE_BUILD = "the new ES module build";
