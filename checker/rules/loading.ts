import { type Definition, type Rule, manifest } from "./rule.js";

/** An example that is a change to `index.js`, in a package with the given fields. */
function script(
  fields: object,
  before: string,
  after: string,
  files: Record<string, string> = {},
): Rule["example"] {
  const shared = { ...files, "package.json": JSON.stringify({ exports: "./index.js", ...fields }) };
  return { before: { ...shared, "index.js": before }, after: { ...shared, "index.js": after } };
}

export const LOADING_RULES = {
  "exports-invalid": {
    severity: "breaking",
    scope: "entry",
    needsMigration: false,
    summary: "Node refuses the `exports` map.",
    explanation:
      "The map mixes subpaths with other keys, so no entry of the package can be loaded.",
    remedy: "Start each subpath with `./`, and put conditions below a subpath.",
    example: manifest(
      { exports: { ".": "./index.js" } },
      { exports: { ".": "./index.js", "package.json": "./package.json" } },
      { "index.js": "exports.open = () => {};" },
    ),
  },
  "dependency-undeclared": {
    severity: "breaking",
    scope: "entry",
    needsMigration: false,
    summary: "As it loads, the JavaScript imports a package that consumers may not have.",
    explanation:
      "Dev dependencies and optional peers are not installed along with the package. An optional " +
      "dependency mostly is, so an import of one is only risky.",
    remedy: "Move the package to `dependencies`, bundle it, or import it only when it is needed.",
    example: script(
      { devDependencies: { helpers: "^1.0.0" } },
      "exports.merge = Object.assign;",
      'exports.merge = require("helpers").merge;',
    ),
  },
  "import-fails": {
    severity: "breaking",
    scope: "entry",
    needsMigration: false,
    summary: "As it loads, the JavaScript imports a path or a name that is not there.",
    explanation:
      "An ES module must give the full name of a file, and may import only the names that Node " +
      "finds in it. A subpath must be in the `exports` of its package, and a `#name` in `imports`.",
    remedy: "Correct the import. From CommonJS, import the default and take the name from that.",
    example: script({ type: "module" }, 'export * from "./open.js";', 'export * from "./open";', {
      "open.js": "export const open = () => {};",
    }),
  },
  "script-invalid": {
    severity: "breaking",
    scope: "entry",
    needsMigration: false,
    summary: "A file does not parse, or is not in the format that Node takes it for.",
    explanation:
      "An ES module has no `require`, `module` or `__dirname`, and CommonJS has no `import` " +
      "statement. Node imports JSON only with an attribute, and stylesheets not at all.",
    remedy: "Make the output fit its extension and the `type` of the nearest `package.json`.",
    example: script(
      { type: "module" },
      "export const folder = import.meta.dirname;",
      "export const folder = __dirname;",
    ),
  },
  "require-fails": {
    severity: "breaking",
    scope: "entry",
    needsMigration: false,
    summary: "A `require` now meets an ES module that it cannot load.",
    explanation:
      "Before 20.19 and 22.12, Node cannot `require` an ES module. No version can if the module, " +
      "or one that it imports, has top-level `await`.",
    remedy: "Stay with a CommonJS release of the dependency, or move the `await` into a function.",
    example: script(
      { type: "module" },
      "export const port = 80;",
      "export const port = await Promise.resolve(80);",
    ),
  },
  "syntax-too-new": {
    severity: "breaking",
    scope: "entry",
    needsMigration: false,
    summary: "The JavaScript needs a newer Node than `engines` allows.",
    explanation:
      "That version cannot parse the file, or lacks a built-in module that it imports. A package " +
      "without `engines.node` promises no version.",
    remedy: "Lower the target of the build, or raise `engines.node` in a major release.",
    example: script(
      { engines: { node: ">=12" } },
      "exports.width = (options) => options && options.width;",
      "exports.width = (options) => options?.width;",
    ),
  },
  "javascript-member-removed": {
    severity: "breaking",
    scope: "javascript",
    isRemoval: true,
    summary: "A class has lost a member that its declarations still promise.",
    explanation: "A use of the member compiles, and fails at run time.",
    remedy: "Bring the member back.",
    example: script({}, "exports.Door = class { open() {} };", "exports.Door = class {};", {
      "index.d.ts": "export class Door { open(): void }",
    }),
  },
} satisfies Record<string, Definition>;
