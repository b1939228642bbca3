// The model of a small package, and the files that it stands for.

import { type Files, prefixed } from "./files.js";

/** A file imports only those after it, so that there are no cycles. */
export const STEMS = ["index", "second", "folder/index", "last"];

export const QUIRKS: Record<string, string> = {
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

export interface Module {
  readonly extension: "js" | "mjs" | "cjs";
  /** Its syntax is not that of the format that its name and the manifest give it. */
  readonly isMisfit: boolean;
  readonly links: readonly Link[];
  readonly quirk?: string;
  readonly isLeftOut?: boolean;
  readonly lacksName?: boolean;
}

export interface Model {
  readonly type: "module" | "commonjs" | undefined;
  readonly layout: string;
  readonly modules: readonly Module[];
  /** The major version of `plain`. The second is an ES module. */
  readonly plain: 1 | 2;
  readonly admitsOlderNode: boolean;
}

export const LAYOUTS: Record<string, (main: string, second: string) => object> = {
  main: (main) => ({ main }),
  single: (main) => ({ exports: main }),
  two: (main, second) => ({ exports: { ".": main, "./second": second } }),
  dual: (main, second) => ({ exports: { import: main, require: second } }),
  sync: (main, second) => ({ exports: { "module-sync": second, default: main } }),
  nested: (main, second) => ({
    exports: { node: { import: second, worker: null }, default: ["elsewhere", main] },
  }),
  importOnly: (main) => ({ exports: { import: main } }),
  mixed: (main) => ({ exports: { ".": main, default: main } }),
};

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
