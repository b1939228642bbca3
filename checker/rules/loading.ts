import type { Definition } from "./rule.js";

export const LOADING_RULES = {} satisfies Record<string, Definition>;
