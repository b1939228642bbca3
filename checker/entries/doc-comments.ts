// What a doc comment says about the API, read from its text alone.

import type { Exemptions } from "../config/settings.js";

export interface Doc {
  readonly text: string;
  readonly tags: ReadonlySet<string>;
}

/** The tags that bear on a verdict whatever the config says. */
const TAGS = ["deprecated", "sealed", "input", "packageDocumentation"] as const;

export type Tag = (typeof TAGS)[number];

export function readDoc(comment: string): Doc {
  const text = comment
    .slice("/**".length, -"*/".length)
    .replaceAll(/^[ \t]*\*+/gm, "")
    .trim();
  const prose = text.replaceAll(/```[^]*?```|`[^`\n]*`/g, " ");
  const tags = [...prose.matchAll(/(?:^|\s)@([A-Za-z][\w/-]*)/g)].map(([, tag = ""]) => tag);
  return { text, tags: new Set(tags) };
}

/** All of a comment that bears on a verdict, as text that two versions can be compared by. */
export function bearingOf(doc: Doc, exempt: Exemptions): string {
  return TAGS.filter((tag) => doc.tags.has(tag)).join() + (exempts(doc, exempt) ? "!" : "");
}

export function exempts({ text, tags }: Doc, exempt: Exemptions): boolean {
  const startsWith = (words: string): boolean =>
    text.startsWith(words) && !/\w/.test(text.charAt(words.length));
  return exempt.tags.some((tag) => tags.has(tag)) || exempt.comments.some(startsWith);
}

/** Whether a file's `@packageDocumentation` comment exempts it. */
export function isMarkedEntry(text: string, exempt: Exemptions): boolean {
  if (!text.includes("@packageDocumentation")) return false;
  const comments = (text.match(/\/\*\*[^]*?\*\//g) ?? []).map(readDoc);
  return comments.some((doc) => doc.tags.has("packageDocumentation") && exempts(doc, exempt));
}

export function hasExemptName(name: string, exempt: Exemptions): boolean {
  return exempt.prefixes.some((prefix) => name.startsWith(prefix));
}
