import { type Definition, declarations } from "./rule.js";

const PROMISE = JSON.stringify({ types: "index.d.ts", peerDependencies: { typescript: ">=4.9" } });
const PLAIN = "export function tuple<T extends unknown[]>(...items: T): T;";
const CONSTANT = `${PLAIN}\nexport function frozen<const T>(value: T): T;`;

export const CONSUMER_RULES = {
  "declaration-error": {
    severity: "breaking",
    scope: "types",
    needsMigration: false,
    summary: "A declaration file has an error that the baseline did not have.",
    explanation:
      "Consumers without `skipLibCheck` get the error, whatever they import from the entry. For " +
      "the rest, a name that cannot be found turns into `any`. A common cause is a tool that " +
      "strips or bundles declarations.",
    remedy: "Mend the declarations, and compile them without `skipLibCheck` before a release.",
    example: declarations(
      "export interface Base { id: string }",
      "export interface Base { id: string }\nexport interface Row extends Base { id: number }",
    ),
  },
  "typescript-floor-broken": {
    severity: "breaking",
    scope: "requirement",
    needsMigration: false,
    summary: "The declarations need a newer TypeScript than the package promises to work with.",
    explanation:
      "An older compiler fails on syntax that it does not know, even with `skipLibCheck`. A " +
      "standard type that it lacks is an error too, or else `any`. The promise is `typescript` in " +
      "the config, the peer range, `engines.typescript` or `typeScriptVersion`.",
    remedy: "Do without the construct, or give older compilers their own files by `typesVersions`.",
    example: {
      before: { "package.json": PROMISE, "index.d.ts": PLAIN },
      after: { "package.json": PROMISE, "index.d.ts": CONSTANT },
    },
  },
  "typescript-raised": {
    severity: "risky",
    scope: "requirement",
    summary: "The declarations need a newer TypeScript than they did.",
    explanation:
      "Consumers with an older compiler fail on the new syntax, or lack the standard type. The " +
      "package does not say which compilers it supports.",
    remedy: "Name the oldest compiler that you support, with `typescript` in the config.",
    example: declarations(PLAIN, CONSTANT),
  },
  "exact-optional-changed": {
    severity: "risky",
    scope: "types",
    summary: "An optional property lost `| undefined` in an input, or gained it in an output.",
    explanation:
      "Under `exactOptionalPropertyTypes`, a property that is left out differs from one that is " +
      "`undefined`. Consumers with that option can no longer pass `undefined`, or assign the " +
      "output to a type of their own.",
    remedy: "Write `name?: T | undefined` in inputs, and `name?: T` in outputs.",
    example: declarations(
      "export function list(options: { cursor?: string | undefined }): void;",
      "export function list(options: { cursor?: string }): void;",
    ),
  },
  "type-unnameable": {
    severity: "risky",
    scope: "types",
    summary: "A result or a constant now has a type that consumers cannot name.",
    explanation:
      "A consumer with `declaration` that exports such a value must write its type into its own " +
      "declarations. It fails with TS4023, TS2883 or the like, until it adds an annotation.",
    remedy: "Export the type from an entry.",
    example: declarations(
      "export function every(): { stop(): void };",
      "interface Timer { stop(): void }\nexport function every(): Timer;\nexport {};",
    ),
  },
  "augmentation-closed": {
    severity: "breaking",
    scope: "types",
    summary: "An empty interface is no longer an interface, or has other type parameters.",
    explanation:
      "An empty interface is there for consumers to fill with `declare module`. Their declaration " +
      "merges only with an interface whose type parameters have the same names.",
    remedy: "Keep the interface as it was, and silence the lint rule that objects to it.",
    example: declarations("export interface Register {}", "export type Register = {};"),
  },
  "augmentation-moved": {
    severity: "risky",
    scope: "types",
    summary:
      "A `declare module` block names another module, or an empty interface is no longer used.",
    explanation:
      "Augmentations of a module and of one that re-exports it do not always merge. A consumer " +
      "that augments the old module can lose the members that the package adds. What it adds " +
      "to an interface that nothing uses has no effect.",
    remedy: "Keep the old target, or tell users to move their own augmentations along.",
    example: declarations(
      'import "node:http";\ndeclare module "http" { interface Session { user: string } }',
      'import "node:http";\ndeclare module "net" { interface Session { user: string } }',
    ),
  },
} satisfies Record<string, Definition>;
