import type { Finding } from "../../result.js";

/** Which findings an acceptance is for. `*` matches any text. */
export interface FindingPattern {
  readonly rule: string;
  readonly symbol: string;
  readonly entry?: string;
  readonly change?: string;
}

/** A finding with a hash of what its symbol has become, which tells it from a later break of that. */
export interface Change {
  readonly finding: Finding;
  readonly change: string;
  /** For a removal that `requireDeprecation` refuses: its message without that remark. */
  readonly unannounced?: string | undefined;
  /** Changes that share one of these are told as one. */
  readonly causes?: readonly string[] | undefined;
  /** What follows from it with no edit of its own. */
  readonly effects?: readonly Change[];
}

/** The patterns that match just this finding: one for each of its entries. */
export function patternsOf({ finding, change }: Change): FindingPattern[] {
  return entriesOf(finding).map((entry) => ({
    rule: finding.rule,
    symbol: literal(finding.symbol),
    entry: literal(entry),
    change,
  }));
}

export function entriesOf({ entry, otherEntries }: Finding): string[] {
  return [entry, ...otherEntries];
}

/** What `accept --symbol` knows a finding by. */
export function nameOf({ symbol, entry }: Finding): string {
  return symbol || entry;
}

export function matches(
  pattern: FindingPattern,
  { finding, change }: Change,
  entry: string,
): boolean {
  return (
    (pattern.change ?? change) === change &&
    fits(pattern.rule, finding.rule) &&
    fits(pattern.symbol, finding.symbol) &&
    fits(pattern.entry ?? "*", entry)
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
