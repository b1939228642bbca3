import semver from "semver";
import * as z from "zod";

const names = (description: string): z.ZodOptional<z.ZodArray<z.ZodString>> =>
  z.array(z.string().min(1)).optional().describe(description);

const version = z.string().refine((text) => semver.valid(text) !== null, "must be like 2.3.0");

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
    migrations: z
      .string()
      .optional()
      .describe("In package.json: the folder of the migrations that the package ships."),
  })
  .meta({ title: "evenkeel configuration" });
