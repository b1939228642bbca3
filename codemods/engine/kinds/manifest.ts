import semver from "semver";
import { z } from "zod";
import { type ConfigText, openConfigs } from "../config/file.js";
import { type Desk, type Kind, type Origin, defineKind } from "../format/rule.js";

const SECTIONS = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

const range = z
  .string()
  .refine((text) => semver.validRange(text) !== null, "must be a range of versions");

export const dependenciesKind: Kind = defineKind(
  "dependencies",
  {
    dependencies: z
      .record(z.string(), range.nullable())
      .describe("Packages to depend on beside this one, with their ranges; null removes one."),
  },
  ({ dependencies }, origin) => {
    const entries = Object.entries(dependencies);
    const process = (desk: Desk): void => {
      for (const { manifest, section } of dependents(origin, desk)) {
        for (const [name, wanted] of entries) {
          if (wanted !== null) {
            raise(
              manifest,
              [SECTIONS.find((each) => manifest.find([each, name]).length > 0) ?? section, name],
              wanted,
              true,
            );
          }
        }
        for (const [name] of entries.filter(([, wanted]) => wanted === null)) {
          for (const each of SECTIONS) {
            manifest.each([each, name], (field) => manifest.remove(field));
          }
        }
      }
    };
    const before = entries.flatMap(([name, wanted]) => (wanted === null ? name : [])).join(", ");
    const after = entries
      .flatMap(([name, wanted]) => (wanted === null ? [] : `${name}@${wanted}`))
      .join(", ");
    return { subjects: [], words: [], summary: { before, after }, process };
  },
);

export const enginesKind: Kind = defineKind(
  "engines",
  {
    engines: z
      .record(z.string(), range)
      .describe("Raises the engines that a dependent package declares."),
  },
  ({ engines }, origin) => {
    const entries = Object.entries(engines);
    const process = (desk: Desk): void => {
      for (const { manifest } of dependents(origin, desk)) {
        for (const [name, wanted] of entries) raise(manifest, ["engines", name], wanted, false);
      }
    };
    const after = entries.map(([name, wanted]) => `engines.${name}: ${wanted}`).join(", ");
    return { subjects: [], words: [], summary: { before: "", after }, process };
  },
);

/** The manifests that depend on the package, each with the section that says so. */
function dependents(origin: Origin, desk: Desk): { manifest: ConfigText; section: string }[] {
  return openConfigs("package.json", origin.id, desk).flatMap((manifest) => {
    const section = SECTIONS.find((each) => manifest.find([each, origin.packageName]).length > 0);
    return section === undefined ? [] : { manifest, section };
  });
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
