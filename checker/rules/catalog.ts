import { EvenkeelError } from "../../base/errors.js";
import { didYouMean } from "../../base/suggestion.js";
import type { Severity } from "../result.js";
import { CALL_RULES } from "./calls.js";
import { CLASS_RULES } from "./classes.js";
import { COMPATIBLE_RULES } from "./compatible.js";
import { NAME_RULES } from "./names.js";
import { PACKAGE_RULES } from "./packages.js";
import type { Rule } from "./rule.js";
import { TYPE_RULES } from "./types.js";

const DEFINITIONS = {
  ...NAME_RULES,
  ...CALL_RULES,
  ...TYPE_RULES,
  ...CLASS_RULES,
  ...PACKAGE_RULES,
  ...COMPATIBLE_RULES,
};

export type RuleId = keyof typeof DEFINITIONS;

export const RULES: readonly Rule[] = Object.entries(DEFINITIONS).map(([id, rule]) => ({
  id,
  ...rule,
}));

/**
 * What the findings of a rule mean.
 *
 * @throws {@link EvenkeelError} if there is no such rule.
 */
export function explain(id: string): Rule {
  const rule = RULES.find((each) => each.id === id);
  if (rule) return rule;
  const suggestion = didYouMean(id, Object.keys(DEFINITIONS));
  throw new EvenkeelError(
    `There is no rule "${id}".${suggestion} \`evenkeel explain\` lists them all.`,
  );
}

export function severityOf(id: RuleId): Severity {
  return DEFINITIONS[id].severity;
}

/** Whether the rule reports something that calls for a minor release. */
export function isAddition(id: string): boolean {
  return id.endsWith("-added") || id === "deprecated";
}
