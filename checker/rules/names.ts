import { type Definition, declarations, manifest } from "./rule.js";

export const NAME_RULES = {
  "export-removed": {
    severity: "breaking",
    scope: "name",
    isRemoval: true,
    summary: "An exported name is gone, or is no longer both a value and a type.",
    explanation:
      "Code that imports the name stops compiling. This covers members of namespaces, " +
      "globals, and a value that is now exported with `export type`.",
    remedy: "Keep the old name as an alias of the new one, and mark it `@deprecated`.",
    example: declarations(
      "export function open(): void;\nexport function close(): void;",
      "export function open(): void;",
    ),
  },
  "default-import-lost": {
    severity: "breaking",
    scope: "entry",
    summary: "A new ES module build takes away the default import that CommonJS gave.",
    explanation:
      "Node gives `module.exports` as the default import of CommonJS. An ES module has only the " +
      "default export that it declares, so `import lib from` fails, or gets something else.",
    remedy: "Give the ES module a default export that holds all that `module.exports` does.",
    example: manifest(
      { exports: "./index.js" },
      { exports: { import: "./index.mjs", require: "./index.js" } },
      { "index.js": "exports.open = () => {};", "index.mjs": "export const open = () => {};" },
    ),
  },
  "made-exempt": {
    severity: "breaking",
    scope: "name",
    summary: "Stable API was marked internal, experimental or sealed.",
    explanation:
      "Exempt API may change in any release. If adding the mark were free, a release could " +
      "hide a function and the next one delete it.",
    remedy: "Mark it `@deprecated`, and withdraw it in a major release.",
    example: declarations(
      "export function open(): void;",
      "/** @internal */\nexport function open(): void;",
    ),
  },
  "import-unresolved": {
    severity: "breaking",
    scope: "types",
    summary: "The declarations import something that consumers cannot resolve.",
    explanation:
      "What the import names turns into `any` or vanishes, and consumers without " +
      "`skipLibCheck` get an error. Common causes are an unpublished file, a dev dependency, " +
      "and a relative import without its extension in an ES module.",
    remedy: "Publish the file, move the package to `dependencies`, or add the `.js` extension.",
    example: declarations(
      "export function open(): string;",
      'import type { Handle } from "./handle.js";\nexport function open(): Handle;',
    ),
  },
  undecided: {
    severity: "risky",
    scope: "types",
    summary: "Something changed, and no probe could settle whether that breaks anyone.",
    explanation:
      "No consumer program could be written that compiles against the old version and covers " +
      "the change. This happens with types that cannot be found or named, and with generic " +
      "code that takes none of the sample type arguments.",
    remedy: "Review the change yourself. Exporting the types involved lets probes name them.",
    example: declarations("export function open(): string;", "export function open(): Handle;"),
  },
} satisfies Record<string, Definition>;
