import { EvenkeelError } from "../../base/errors.js";
import { didYouMean } from "../../base/suggestion.js";
import type { Severity } from "../result.js";
import { CALL_RULES } from "./calls.js";
import { CLASS_RULES } from "./classes.js";
import { COMPATIBLE_RULES } from "./compatible.js";
import { CONSUMER_RULES } from "./consumers.js";
import { LOADING_RULES } from "./loading.js";
import { NAME_RULES } from "./names.js";
import { PACKAGE_RULES } from "./packages.js";
import type { Definition, Rule, Traits } from "./rule.js";
import { TYPE_RULES } from "./types.js";

const DEFINITIONS = {
  ...NAME_RULES,
  ...CALL_RULES,
  ...TYPE_RULES,
  ...CLASS_RULES,
  ...CONSUMER_RULES,
  ...PACKAGE_RULES,
  ...LOADING_RULES,
  ...COMPATIBLE_RULES,
};

export type RuleId = keyof typeof DEFINITIONS;

/** The rules as users see them. Their traits are no part of the public API. */
export const RULES: readonly Rule[] = Object.entries(DEFINITIONS).map(
  ([id, { severity, summary, explanation, remedy, example }]) => ({
    id,
    severity,
    summary,
    explanation,
    remedy,
    example,
  }),
);

const BY_ID: ReadonlyMap<string, Definition> = new Map(Object.entries(DEFINITIONS));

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

export function traitsOf(id: string): Traits {
  const definition = BY_ID.get(id);
  if (!definition) throw new Error(`There is no rule "${id}"`);
  const {
    severity,
    scope,
    isAddition = false,
    isRemoval = false,
    removesEntry = false,
  } = definition;
  const { needsMigration = severity === "breaking" } = definition;
  return { scope, isAddition, needsMigration, isRemoval, removesEntry };
}
