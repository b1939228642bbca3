import { Command } from "commander";
import { formatRule, formatRuleList } from "./formats/rules.js";
import { colorsFor } from "./terminal.js";

export function explainCommand(): Command {
  return new Command("explain")
    .description("say what a finding means, and how to make the change compatibly")
    .argument("[rule]", "the rule of a finding; without one, all rules are listed")
    .addHelpText("after", "\nExample:\n  evenkeel explain parameter-required")
    .action(run);
}

async function run(id: string | undefined): Promise<void> {
  const { RULES, explain } = await import("../checker/rules/catalog.js");
  const style = {
    colors: colorsFor(process.stdout),
    width: Math.min(process.stdout.columns || 80, 100),
  };
  process.stdout.write(
    id === undefined ? formatRuleList(RULES, style) : formatRule(explain(id), style),
  );
}
