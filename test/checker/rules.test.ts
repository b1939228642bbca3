import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { jsonSchemaOf } from "../../base/stored/validate.js";
import { acceptanceSchema } from "../../checker/7-verdict/acceptances/schema.js";
import { configSchema } from "../../checker/config/schema.js";
import { RULES, explain } from "../../checker/rules/catalog.js";
import { formatRuleReference } from "../../cli/formats/rules.js";
import { ROOT } from "../support/files.js";
import { compare } from "../support/pairs.js";

// A lockstep group needs a workspace, and is tested with one.
test.for(RULES.filter(({ id }) => id !== "lockstep-mismatch"))(
  "the example of $id gives that finding",
  async ({ id, severity, example }) => {
    const isScript = "index.js" in example.before && !("package.json" in example.before);
    const manifest: Record<string, string> = isScript ? { "package.json": "{}" } : {};
    const { findings } = await compare(
      { ...manifest, ...example.before },
      { ...manifest, ...example.after },
    );
    expect(findings).toContainEqual(expect.objectContaining({ rule: id, severity }));
  },
);

test("an unknown rule is refused with the nearest one", () => {
  expect(() => explain("export-remove")).toThrow('Did you mean "export-removed"?');
});

test("the rule reference and the schemas are as `npm run generate` writes them", () => {
  const read = (file: string) => fs.readFileSync(path.join(ROOT, file), "utf8");
  expect(read("docs/rules.md")).toBe(formatRuleReference(RULES));
  expect(JSON.parse(read("schemas/evenkeel.json"))).toEqual(jsonSchemaOf(configSchema));
  expect(JSON.parse(read("schemas/acceptance.json"))).toEqual(jsonSchemaOf(acceptanceSchema));
});
