import semver from "semver";
import * as z from "zod";
import { leadsOut } from "../../base/files/paths.js";
import { RULES } from "../rules/catalog.js";

const names = (description: string): z.ZodOptional<z.ZodArray<z.ZodString>> =>
  z.array(z.string().min(1)).optional().describe(description);

const version = z.string().refine((text) => semver.valid(text) !== null, "must be like 2.3.0");

const text = z.string().regex(/\S/, "must not be empty");

const severity = z
  .enum(["breaking", "risky", "compatible"], {
    error: 'must be "breaking", "risky" or "compatible"',
  })
  .optional();

export const configSchema = z
  .strictObject({
    $schema: z.string().optional(),
    versioning: z
      .union([z.enum(["semver", "epoch"]), z.strictObject({ semverSince: version })], {
        error: 'must be "semver", "epoch" or like { "semverSince": "2.3.0" }',
      })
      .optional()
      .describe("Which versions must be compatible with one another."),
    entries: z
      .strictObject({
        include: names("Subpaths to check, as globs. All of them by default."),
        exclude: names("Subpaths to leave out, as globs."),
      })
      .optional()
      .describe("Which subpaths are public API."),
    exempt: z
      .strictObject({
        tags: names("Doc tags that exempt a declaration, without the @."),
        comments: names("Words that exempt a declaration when its doc comment starts with them."),
        prefixes: names("Prefixes that exempt a name."),
        words: names("Last words that exempt an entry or a package."),
      })
      .optional()
      .describe("What marks API as free to change. Each list replaces its default."),
    lockstep: z
      .union([z.array(z.string().min(1)), z.array(z.array(z.string().min(1)).min(1))], {
        error: "must be a list of package names, or a list of such lists",
      })
      .optional()
      .describe(
        "Packages of the workspace that carry one version, by name or glob: one group, or several.",
      ),
    build: text
      .optional()
      .describe("The shell command that builds the package. It runs in a copy of this folder."),
    directory: text.optional().describe("The folder that is published, from the package's own."),
    against: z
      .union([text, z.array(text)], {
        error: "must be a source such as git:main, or a list of them",
      })
      .optional()
      .describe("The baselines, in place of the frozen reports and the last release."),
    strict: z.boolean().optional().describe("Count risky findings as breaks."),
    reports: text
      .refine(
        (folder) => /[^./]/.test(folder) && !leadsOut(folder),
        "must be a folder inside the package",
      )
      .optional()
      .describe("The folder of the reports and acceptances. api by default."),
    rules: z
      .strictObject(Object.fromEntries(RULES.map(({ id }) => [id, severity])))
      .optional()
      .describe("The severity that the findings of a rule get."),
    minimumBump: z
      .strictObject(
        {
          added: z.literal("minor", { error: 'must be "minor"' }).optional(),
          accepted: z.enum(["minor", "major"], { error: 'must be "minor" or "major"' }).optional(),
        },
        {
          error: ({ code }) =>
            code === "invalid_type" ? 'must be like { "added": "minor" }' : undefined,
        },
      )
      .optional()
      .describe("The smallest release that may carry an addition, and an accepted break."),
    requireDeprecation: z
      .boolean()
      .optional()
      .describe("Allow no removal that the last release did not deprecate."),
    typescript: z
      .string({ error: 'must be like "5.0"' })
      .regex(/^[1-9]\.\d(?:\.\d+)?$/, 'must be like "5.0"')
      .optional()
      .describe("The oldest TypeScript that the declarations must work with."),
    migrations: z
      .string()
      .optional()
      .describe("In package.json: the folder of the migrations that the package ships."),
  })
  .meta({ title: "evenkeel configuration" });
