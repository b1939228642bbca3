// Writes the files that are made from the source: the rule reference and the config's schema.
// Tests fail while they are out of date.

import fs from "node:fs";
import { configJsonSchema } from "../dist/checker/config/schema.js";
import { RULES } from "../dist/checker/rules/catalog.js";
import { formatRuleReference } from "../dist/cli/formats/rules.js";

const write = (file, text) => fs.writeFileSync(new URL(`../${file}`, import.meta.url), text);

write("docs/rules.md", formatRuleReference(RULES));
write("schemas/evenkeel.json", `${JSON.stringify(configJsonSchema(), null, 2)}\n`);
