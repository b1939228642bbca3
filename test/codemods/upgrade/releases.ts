import { release } from "../../support/upgrades.js";

export const RULES = {
  "migrations/2.yaml":
    'package: lib\nfrom: "1.x"\nto: 2.0.0\nrules:\n  - { id: hello, rename: greet, to: hello }\n',
};
export const offering = (name: string) =>
  [`export declare const ${name}: 1;`, `export const ${name} = 1;`] as const;
export const ONE = release("lib", "1.0.0", ...offering("greet"));
export const two = (version: string, fields: object = {}) =>
  release(
    "lib",
    version,
    ...offering("hello"),
    { evenkeel: { migrations: "migrations" }, ...fields },
    RULES,
  );
export const SOURCES = { "src/main.js": 'import { greet } from "lib";\nconsole.log(greet);\n' };
