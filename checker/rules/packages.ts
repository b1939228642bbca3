import { type Definition, manifest } from "./rule.js";

export const PACKAGE_RULES = {
  "entry-removed": {
    severity: "breaking",
    scope: "entry",
    isRemoval: true,
    removesEntry: true,
    summary: "A subpath can no longer be loaded.",
    explanation:
      "It left the `exports` map, or its file is gone. In a package without an `exports` map, " +
      "every published module is a subpath.",
    remedy:
      "Keep the subpath, and re-export from its new place. Use `entries.exclude` for files " +
      "that were never meant to be imported.",
    example: manifest(
      { exports: { ".": "./index.js", "./open": "./index.js" } },
      { exports: { ".": "./index.js" } },
      { "index.d.ts": "export function open(): void;", "index.js": "exports.open = () => {};" },
    ),
  },
  "condition-removed": {
    severity: "breaking",
    scope: "entry",
    summary: "An entry can no longer be loaded with `import`, with `require`, or on some platform.",
    explanation: "The `exports` map leads those consumers to no file.",
    remedy: "Keep both conditions, or serve both from `default`.",
    example: manifest(
      { exports: { import: "./index.js", require: "./index.js" } },
      { exports: { import: "./index.js" } },
      { "index.d.ts": "export function open(): void;", "index.js": "exports.open = () => {};" },
    ),
  },
  "deep-imports-closed": {
    severity: "breaking",
    scope: "entry",
    summary: "A first `exports` map shuts off files that could be imported.",
    explanation:
      "Without a map, consumers may import any published file. With one, only what it lists.",
    remedy:
      'List the old paths in the map too, for instance as `"./*": "./*"`, until the next ' +
      "major release.",
    example: manifest(
      {},
      { exports: "./index.js" },
      {
        "index.d.ts": "export function open(): void;",
        "index.js": "exports.open = () => {};",
        "extra.js": "exports.extra = 1;",
      },
    ),
  },
  "file-missing": {
    severity: "breaking",
    scope: "entry",
    removesEntry: true,
    summary: "The manifest or the JavaScript names a file that the package does not publish.",
    explanation:
      "The entry, its types or a command cannot be loaded once the package is installed.",
    remedy:
      "Add the file to `files`, or correct the path. `npm pack --dry-run` shows what is " +
      "published.",
    example: manifest(
      { exports: "./index.js" },
      { exports: "./dist/index.js" },
      { "index.d.ts": "export function open(): void;", "index.js": "exports.open = () => {};" },
    ),
  },
  "types-removed": {
    severity: "breaking",
    scope: "types",
    summary: "An entry no longer has types.",
    explanation: "Under `strict`, importing a module without types is an error.",
    remedy: "Publish the declarations, and name them in the `types` condition of the entry.",
    example: {
      before: {
        "index.d.ts": "export function open(): void;",
        "index.js": "exports.open = () => {};",
      },
      after: { "index.js": "exports.open = () => {};" },
    },
  },
  "esm-only": {
    severity: "breaking",
    scope: "entry",
    summary: "An entry went from CommonJS to ES modules only.",
    explanation:
      "`require` of an ES module fails before Node 20.19, and in many test runners and " +
      "bundlers.",
    remedy: "Publish a CommonJS build under the `require` condition.",
    example: {
      before: {
        "index.d.ts": "export function open(): void;",
        "index.js": "exports.open = () => {};",
        "package.json": '{"type":"commonjs"}',
      },
      after: {
        "index.d.ts": "export function open(): void;",
        "index.js": "export const open = () => {};",
        "package.json": '{"type":"module"}',
      },
    },
  },
  "javascript-export-removed": {
    severity: "breaking",
    scope: "javascript",
    isRemoval: true,
    summary: "The JavaScript no longer exports a name.",
    explanation:
      "Importing it fails at run time. In a typed package, this is reported for names that " +
      "the declarations still promise.",
    remedy: "Export the name again.",
    example: {
      before: {
        "index.d.ts": "export function open(): void;",
        "index.js": "exports.open = () => {};",
      },
      after: {
        "index.d.ts": "export function open(): void;",
        "index.js": "exports.start = () => {};",
      },
    },
  },
  "bin-removed": {
    severity: "breaking",
    scope: "command",
    needsMigration: false,
    summary: "A command is gone from `bin`.",
    explanation: "Scripts that run the command fail.",
    remedy: "Keep the old name as a second command.",
    example: manifest(
      { bin: { lib: "cli.js", "lib-init": "cli.js" } },
      { bin: { lib: "cli.js" } },
      { "cli.js": "#!/usr/bin/env node" },
    ),
  },
  "engines-raised": {
    severity: "breaking",
    scope: "requirement",
    summary: "`engines.node` leaves out a version of Node that it allowed.",
    explanation:
      "Package managers warn about the install or refuse it. Setting the field for the first " +
      "time counts.",
    remedy: "Drop versions of Node in major releases.",
    example: manifest({ engines: { node: ">=18" } }, { engines: { node: ">=20" } }),
  },
  "peer-narrowed": {
    severity: "breaking",
    scope: "requirement",
    summary: "A peer range leaves out a version that it allowed.",
    explanation: "Consumers on such a version get a conflict when they install.",
    remedy: "Widen the range with `||`, and go on supporting the old versions.",
    example: manifest(
      { peerDependencies: { react: "^18 || ^19" } },
      { peerDependencies: { react: "^19" } },
    ),
  },
  "peer-required": {
    severity: "breaking",
    scope: "requirement",
    summary: "A peer is newly required.",
    explanation:
      "Consumers must install another package, in a version that may conflict with their own.",
    remedy: "Mark the peer as optional in `peerDependenciesMeta`, or make it a dependency.",
    example: manifest({}, { peerDependencies: { react: "^19" } }),
  },
  "lockstep-mismatch": {
    severity: "breaking",
    scope: "workspace",
    needsMigration: false,
    summary: "A package is out of step with its lockstep group.",
    explanation:
      "The packages of a group must carry one version, and depend on one another at exactly that version. " +
      "Otherwise consumers can install a mix. No release excuses this, and it cannot be accepted.",
    remedy:
      "Give each package of the group the same version, and pin its siblings to it or to `workspace:*`.",
    example: manifest(
      { version: "1.1.0", dependencies: { core: "1.1.0" } },
      { version: "1.1.0", dependencies: { core: "^1.0.0" } },
    ),
  },
  "bump-too-small": {
    severity: "breaking",
    scope: "release",
    needsMigration: false,
    summary: "The next version is too low for what changed since the last release.",
    explanation:
      "`minimumBump` in the config sets the release that an addition or an accepted break calls for. " +
      "The version, the changesets or `--release` declare a smaller one. It cannot be accepted.",
    remedy: "Run `evenkeel release` for the version that fits. With changesets, it writes one.",
    example: {
      before: {
        "package.json": JSON.stringify({ version: "1.0.0" }),
        "index.d.ts": "export declare function open(): void;",
      },
      after: {
        "package.json": JSON.stringify({
          version: "1.0.1",
          evenkeel: { minimumBump: { added: "minor" } },
        }),
        "index.d.ts":
          "export declare function open(): void;\nexport declare function close(): void;",
      },
    },
  },
} satisfies Record<string, Definition>;
