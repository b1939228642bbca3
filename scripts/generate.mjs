// Writes the files that are made from the source: the rule reference, the JSON Schemas and the
// migration guides. Tests fail while they are out of date.

import fs from "node:fs";
import { acceptanceSchema } from "../dist/checker/acceptances/schema.js";
import { configSchema } from "../dist/checker/config/schema.js";
import { jsonSchemaOf } from "../dist/checker/config/validate.js";
import { RULES } from "../dist/checker/rules/catalog.js";
import { formatRuleReference } from "../dist/cli/formats/rules.js";
import { migrationSchema } from "../dist/codemods/engine/format/load.js";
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
