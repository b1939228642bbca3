import type { RuleKind } from "../rules/rule.js";
import { awaitKind } from "./await.js";
import { configKind } from "./config.js";
import { jscodeshiftKind } from "./jscodeshift.js";
import { dependenciesKind, enginesKind } from "./manifest.js";
import { manualKind } from "./manual.js";
import { moduleKind } from "./module.js";
import { moveKind } from "./move.js";
import { optionKind } from "./option.js";
import { renameKind } from "./rename.js";
import { replaceKind, typeKind } from "./replace.js";
import { scriptKind } from "./script.js";
import { valuesKind } from "./values.js";

export const KINDS: readonly RuleKind[] = [
  renameKind,
  moveKind,
  moduleKind,
  replaceKind,
  typeKind,
  optionKind,
  configKind,
  valuesKind,
  awaitKind,
  manualKind,
  dependenciesKind,
  enginesKind,
  scriptKind,
  jscodeshiftKind,
];
