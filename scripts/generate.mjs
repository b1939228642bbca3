// Writes the files that are made from the source: the rule reference, the JSON Schemas and the
// migration guides. Tests fail while they are out of date.

import fs from "node:fs";
import { jsonSchemaOf } from "../build/base/stored/validate.js";
import { acceptanceSchema } from "../build/checker/7-verdict/acceptances/schema.js";
import { configSchema } from "../build/checker/config/schema.js";
import { RULES } from "../build/checker/rules/catalog.js";
import { formatRuleReference } from "../build/cli/formats/rules.js";
import { migrationSchema } from "../build/codemods/engine/migrations/load.js";
import { guides } from "./guides.mjs";

const write = (file, text) => fs.writeFileSync(new URL(`../${file}`, import.meta.url), text);

write("docs/rules.md", formatRuleReference(RULES));
for (const [file, text] of guides()) write(file, text);
for (const [name, schema] of Object.entries({
  evenkeel: configSchema,
  acceptance: acceptanceSchema,
  migration: migrationSchema,
})) {
  write(`schemas/${name}.json`, `${JSON.stringify(jsonSchemaOf(schema), null, 2)}\n`);
}
