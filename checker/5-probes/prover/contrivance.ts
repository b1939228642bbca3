/**
 * The ways in which a witness can be one that no user would write, each with whom the change breaks.
 * Such a witness makes a finding risky. So does one that builds by hand what the API only hands out.
 */
export const CONTRIVANCES = {
  "read-back": "only for code that reads back its own option or callback",
  "type-arguments": "only for code that writes out type arguments that calls infer",
  uninferred: "only for a call that gives a type parameter nothing to be inferred from",
  expansion: "only for code that spells out the old type",
  position: "only for code that relies on the positions in a constant list",
  "was-any": "only for code that relied on `any`",
  boxed: "only for code that passes a wrapper object, such as `new String()`",
  underscore: "only for code that uses a member that is private by its name",
  "inner-module": "only for code that imports one of the modules that the package is made of",
  variance: "only for code that mixes values with different type arguments",
} as const;

export type Contrivance = keyof typeof CONTRIVANCES;
