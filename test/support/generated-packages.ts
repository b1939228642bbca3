// Pairs of small packages, of which the second is the first after an edit or two.

import fc from "fast-check";
import { type Files, prefixed } from "./files.js";

const often = <T>(weight: number, arbitrary: fc.Arbitrary<T>) => ({ weight, arbitrary });

/** A file imports only those after it, so that there are no cycles. */
const STEMS = ["index", "second", "folder/index", "last"];

const SOUND_TARGETS = ["next", "next", "last", "#last", "fs", "plain", "dual", "own"] as const;
const ODD_TARGETS = [
  ..."extensionless folder gone #gone json modern awaiting undeclared".split(" "),
  ..."dual/closed plain/extra plain/extra.js plain/gone.js node:gone".split(" "),
];
const SOUND_FORMS = ["bare", "named", "default", "passed", "star"] as const;
const ODD_FORMS = [
  ..."unknown-name unknown-passed require made-require called wrapped".split(" "),
  ..."guarded tested lazy dynamic awaited awaited-guarded".split(" "),
];
const QUIRKS = {
  await: "await 0;",
  lazyAwait: "async function later() { await 0; }",
  folder: "const here = __dirname;",
  testedFolder: 'const there = typeof __dirname === "string" ? __dirname : "";',
  meta: "const url = import.meta.url;",
  garbled: "const = 1;",
};

interface Link {
  readonly target: string;
  readonly form: string;
}

interface Module {
  readonly extension: "js" | "mjs" | "cjs";
  /** Its syntax is not that of the format that its name and the manifest give it. */
  readonly isMisfit: boolean;
  readonly links: readonly Link[];
  readonly quirk?: keyof typeof QUIRKS;
  readonly isLeftOut?: boolean;
  readonly lacksName?: boolean;
}

export interface Model {
  readonly type: "module" | "commonjs" | undefined;
  readonly layout: keyof typeof LAYOUTS;
  readonly modules: readonly Module[];
  /** The major version of `plain`. The second is an ES module. */
  readonly plain: 1 | 2;
  readonly admitsOlderNode: boolean;
}

const LAYOUTS = {
  main: (main: string) => ({ main }),
  single: (main: string) => ({ exports: main }),
  two: (main: string, second: string) => ({ exports: { ".": main, "./second": second } }),
  dual: (main: string, second: string) => ({ exports: { import: main, require: second } }),
  sync: (main: string, second: string) => ({ exports: { "module-sync": second, default: main } }),
  nested: (main: string, second: string) => ({
    exports: { node: { import: second, worker: null }, default: ["elsewhere", main] },
  }),
  importOnly: (main: string) => ({ exports: { import: main } }),
  mixed: (main: string) => ({ exports: { ".": main, default: main } }),
};

const link = (odd: number) =>
  fc.record({
    target: fc.oneof(
      often(10, fc.constantFrom(...SOUND_TARGETS)),
      often(odd, fc.constantFrom(...ODD_TARGETS)),
    ),
    form: fc.oneof(
      often(10, fc.constantFrom(...SOUND_FORMS)),
      often(odd, fc.constantFrom(...ODD_FORMS)),
    ),
  });

const extension = fc.constantFrom("js", "js", "js", "mjs", "cjs");
const type = fc.constantFrom("module", "commonjs", undefined);
const layout = fc.constantFrom(...(Object.keys(LAYOUTS) as Model["layout"][]));

// A consumer may have installed what a baseline forgot to declare, which Node is not asked about.
// And only a dependency that is new or has moved is searched for `await`.
const ONLY_IN_EDITS = new Set(["undeclared", "awaiting"]);

const soundModule = fc.record({
  extension,
  isMisfit: fc.constant(false),
  links: fc.array(
    link(2).filter(({ target }) => !ONLY_IN_EDITS.has(target)),
    { maxLength: 2 },
  ),
});

const models: fc.Arbitrary<Model> = fc.record({
  type,
  layout: layout.filter((name) => name !== "mixed"),
  modules: fc.array(soundModule, { minLength: STEMS.length, maxLength: STEMS.length }),
  plain: fc.constant(1),
  admitsOlderNode: fc.boolean(),
});

type Edit = (model: Model) => Model;

const inModule = (change: fc.Arbitrary<(module: Module) => Partial<Module>>) =>
  fc.tuple(fc.constantFrom(0, 0, 1, 2, 3), change).map(([index, changed]): Edit => (model) => {
    const module = model.modules[index];
    return { ...model, modules: model.modules.with(index, { ...module, ...changed(module) }) };
  });

const quirk = fc.constantFrom(...(Object.keys(QUIRKS) as Module["quirk"][]));
const moduleChange = fc.oneof(
  fc.record({ extension }),
  fc.record({ quirk }),
  fc.constantFrom({ isMisfit: true }, { isLeftOut: true }, { lacksName: true }),
);
const manifestChange = fc.oneof(
  fc.record({ type }),
  fc.record({ layout }),
  fc.constant({ plain: 2 as const }),
);

const edit = fc.oneof(
  often(
    5,
    inModule(
      link(12).map((added) => ({ links }) => ({ links: [...links, added] })),
    ),
  ),
  often(3, inModule(moduleChange.map((change) => () => change))),
  often(
    2,
    manifestChange.map((change): Edit => (model) => ({ ...model, ...change })),
  ),
);

export const pairs = fc
  .tuple(models, fc.array(edit, { minLength: 1, maxLength: 2 }))
  .map(([old, edits]) => ({ old, new: edits.reduce((model, each) => each(model), old) }));

/** The package `lib`, without its dependencies. */
export function writePackage(model: Model, version: string): Files {
  const names = fileNames(model);
  const awaits = model.modules.some(({ links }) =>
    links.some(({ target }) => target === "awaiting"),
  );
  const manifest = {
    name: "lib",
    version,
    type: model.type,
    ...LAYOUTS[model.layout](`./${names[0]}`, `./${names[1]}`),
    imports: { "#last": `./${names[3]}` },
    engines: { node: model.admitsOlderNode ? ">=18.20" : "^20.19 || >=22.12" },
    dependencies: {
      plain: `^${model.plain}`,
      dual: "^1",
      modern: "^1",
      ...(awaits && { awaiting: "^1" }),
    },
  };
  const scripts = model.modules.flatMap((module, index) =>
    module.isLeftOut ? [] : [[names[index], writeModule(model, index)]],
  );
  return {
    ...Object.fromEntries(scripts),
    "data.json": "{}",
    "package.json": JSON.stringify(manifest),
  };
}

/** What a consumer can ask for. Without `exports`, that is every file. */
export function specifiersOf(model: Model): string[] {
  if (model.layout === "main")
    return [
      "lib",
      ...fileNames(model)
        .slice(1)
        .map((name) => `lib/${name}`),
    ];
  return model.layout === "two" ? ["lib", "lib/second"] : ["lib"];
}

const COMMONJS = "exports.value = 1;";
const MODULE = "export const value = 1;\nexport default 1;";

export function writeDependencies({ plain }: Model): Files {
  const dependency = (name: string, fields: object, files: Files) =>
    prefixed(`${name}/`, {
      ...files,
      "package.json": JSON.stringify({ name, version: "1.0.0", ...fields }),
    });
  const [text, format] = plain === 1 ? [COMMONJS, "commonjs"] : [MODULE, "module"];
  const exports = { import: "./index.mjs", require: "./index.js" };
  return {
    ...dependency(
      "plain",
      { version: `${plain}.0.0`, type: format },
      { "index.js": text, "extra.js": text },
    ),
    ...dependency("dual", { exports }, { "index.js": COMMONJS, "index.mjs": MODULE }),
    ...dependency("modern", { type: "module" }, { "index.js": MODULE }),
    ...dependency("awaiting", { type: "module" }, { "index.js": `await 0;\n${MODULE}` }),
  };
}

function fileNames({ modules }: Model) {
  return STEMS.map((stem, index) => `${stem}.${modules[index].extension}`);
}

function writeModule(model: Model, index: number) {
  const { extension, isMisfit, links, quirk, lacksName } = model.modules[index];
  const isModule =
    (extension === "js" ? model.type === "module" : extension === "mjs") !== isMisfit;
  const lines = links.flatMap(({ target, form }, position) => {
    const specifier = specifierOf(model, index, target);
    const name = target === "fs" ? "readFile" : "value";
    // The names that Node's own modules export are not checked.
    if (target === "fs" && form.startsWith("unknown")) return [];
    return specifier
      ? writeLink(form, JSON.stringify(specifier), name, `local${position}`, isModule)
      : [];
  });
  const exported = (isModule ? MODULE : COMMONJS).replace("value", lacksName ? "other" : "value");
  return [...lines, ...(quirk ? [QUIRKS[quirk]] : []), exported].join("\n");
}

function specifierOf(model: Model, index: number, target: string) {
  const names = fileNames(model);
  const top = index === 2 ? "../" : "./";
  const ownEntry = index === 0 && model.layout === "two" ? "lib/second" : undefined;
  const local: Record<string, string | false | undefined> = {
    next: index < 3 && top + names[index + 1],
    last: index < 3 && top + names[3],
    "#last": index < 3 && "#last",
    extensionless: index < 3 && `${top}last`,
    folder: index < 2 && "./folder",
    gone: "./gone.js",
    json: `${top}data.json`,
    own: ownEntry,
  };
  return target in local ? local[target] : target;
}

function writeLink(form: string, from: string, name: string, local: string, isModule: boolean) {
  const call = `require(${from})`;
  const shared: Record<string, string> = {
    require: `${call};`,
    called: `function ${local}() { return ${call}; }\n${local}();`,
    wrapped: `(function () { ${call}; })();`,
    guarded: `try { ${call}; } catch {}`,
    tested: `if (globalThis.isWanted) ${call};`,
    lazy: `const ${local} = () => ${call};`,
    dynamic: `const ${local} = () => import(${from});`,
  };
  const inModules: Record<string, string> = {
    bare: `import ${from};`,
    named: `import { ${name} as ${local} } from ${from};`,
    default: `import ${local} from ${from};`,
    passed: `export { ${name} as ${local} } from ${from};`,
    star: `export * from ${from};`,
    "unknown-name": `import { unknown as ${local} } from ${from};`,
    "unknown-passed": `export { unknown as ${local} } from ${from};`,
    "made-require": `import { createRequire as createRequire_${local} } from "module";\ncreateRequire_${local}(import.meta.url)(${from});`,
    awaited: `await import(${from});`,
    "awaited-guarded": `await import(${from}).catch(() => {});`,
  };
  return shared[form] ?? (isModule ? inModules[form] : `const ${local} = ${call};`);
}
