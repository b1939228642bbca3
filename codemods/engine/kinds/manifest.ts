import semver from "semver";
import * as z from "zod";
import { DEPENDENCY_SECTIONS } from "../../../base/packages/manifest.js";
import { type ConfigText, openConfigs } from "../config-files/file.js";
import { type RuleKind, type RuleOrigin, defineKind } from "../rules/rule.js";
import type { TextContext } from "../rules/text-context.js";

const range = z
  .string()
  .refine((text) => semver.validRange(text) !== null, "must be a range of versions");

export const dependenciesKind: RuleKind = defineKind(
  "dependencies",
  {
    dependencies: z
      .record(z.string(), range.nullable())
      .describe("Packages to depend on beside this one, with their ranges; null removes one."),
  },
  ({ dependencies }, origin) => {
    const entries = Object.entries(dependencies);
    const process = (textContext: TextContext): void => {
      for (const { manifest, section } of dependents(origin, textContext)) {
        for (const [name, wanted] of entries) {
          const home = sectionOf(name, manifest) ?? section;
          if (wanted !== null) raise(manifest, [home, name], wanted, true);
        }
        for (const [name, wanted] of entries) if (wanted === null) drop(manifest, name);
      }
    };
    const before = entries.flatMap(([name, wanted]) => (wanted === null ? name : [])).join(", ");
    const after = entries
      .flatMap(([name, wanted]) => (wanted === null ? [] : `${name}@${wanted}`))
      .join(", ");
    const requirements = Object.keys(dependencies);
    const summary = { before: before || "package.json", after };
    return { subjects: [], words: [], requirements, summary, process };
  },
);

export const enginesKind: RuleKind = defineKind(
  "engines",
  {
    engines: z
      .record(z.string(), range)
      .describe("Raises the engines that a dependent package declares."),
  },
  ({ engines }, origin) => {
    const entries = Object.entries(engines);
    const process = (textContext: TextContext): void => {
      for (const { manifest } of dependents(origin, textContext)) {
        for (const [name, wanted] of entries) raise(manifest, ["engines", name], wanted, false);
      }
    };
    const after = entries.map(([name, wanted]) => `engines.${name}: ${wanted}`).join(", ");
    const requirements = entries.map(([name]) => `engines.${name}`);
    const summary = {
      before: requirements.join(", "),
      after,
      conditions: ["it allows any other version"],
    };
    return { subjects: [], words: [], requirements, summary, process };
  },
);

/** The manifests that depend on the package, each with the section that says so. */
function dependents(
  origin: RuleOrigin,
  textContext: TextContext,
): { manifest: ConfigText; section: string }[] {
  return openConfigs("package.json", origin.id, textContext).flatMap((manifest) => {
    const section = sectionOf(origin.packageName, manifest);
    return section === undefined ? [] : { manifest, section };
  });
}

function sectionOf(name: string, manifest: ConfigText): string | undefined {
  return DEPENDENCY_SECTIONS.find((section) => manifest.find([section, name]).length > 0);
}

function drop(manifest: ConfigText, name: string): void {
  for (const section of DEPENDENCY_SECTIONS) {
    manifest.each([section, name], (field) => manifest.remove(field));
  }
}

/** Leaves a range that lies within the wanted one, and one that is a path or a protocol. */
function raise(manifest: ConfigText, path: readonly string[], wanted: string, adds: boolean): void {
  const [current] = manifest.find(path)[0]?.scalars ?? [];
  if (!current) {
    if (adds) manifest.add(path, JSON.stringify(wanted));
  } else if (semver.validRange(current.text) !== null && !semver.subset(current.text, wanted)) {
    manifest.restring(current, wanted);
  }
}
