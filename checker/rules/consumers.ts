import type { Definition } from "./rule.js";

export const CONSUMER_RULES = {} satisfies Record<string, Definition>;
