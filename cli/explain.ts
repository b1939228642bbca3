import { Command } from "commander";
import { explain, RULES } from "../checker/internal.js";
import { formatRule, formatRuleList } from "./formats/rules.js";
import { type Help, withHelp } from "./help.js";
import { type FormatFlags, withFormatFlag } from "./options.js";
import { print, printJson } from "./terminal/print.js";
import { styleOf } from "./terminal/style.js";

const HELP: Help = { examples: ["evenkeel explain parameter-required", "evenkeel explain"] };

export function explainCommand(): Command {
  const command = new Command("explain")
    .description("say what a finding means, and how to avoid it")
    .argument("[rule]", "the rule of a finding; without one, all rules are listed");
  return withHelp(withFormatFlag(command), HELP).action(run);
}

function run(id: string | undefined, { format }: FormatFlags): void {
  const rule = id === undefined ? undefined : explain(id);
  if (format === "json") return printJson(rule ?? { rules: RULES });
  const style = styleOf(process.stdout);
  print(rule ? formatRule(rule, style) : formatRuleList(RULES, style));
}
