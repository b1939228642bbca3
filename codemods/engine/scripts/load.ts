import { createRequire } from "node:module";
import path from "node:path";
import vm from "node:vm";
import { isFile } from "../../../base/files/disk.js";
import {
  isPlainScript,
  isSourceFile,
  SCRIPT_ENDINGS,
  withoutExtension,
} from "../../../base/files/extensions.js";
import { readText } from "../../../base/files/text.js";
import type { RuleOrigin } from "../rules/rule.js";

export interface Loader {
  /** Turns a module into CommonJS. */
  readonly transpile: (text: string, file: string) => string;
  /** Packages that a module gets from the toolkit, so that both use one copy. */
  readonly provided: Readonly<Record<string, unknown>>;
}

/** The file that a path names, as TypeScript finds it: `rule.js` may be `rule.ts`. */
export function findModule(file: string): string | undefined {
  const stem = isPlainScript(file) ? withoutExtension(file) : file;
  return [file, ...SCRIPT_ENDINGS.map((ending) => stem + ending)].find(isFile);
}

/** Runs a module and those that it imports by path. Node 20 cannot load TypeScript by itself. */
export function loadModule(
  file: string,
  loader: Loader,
  loaded: Map<string, { exports: unknown }> = new Map(),
): unknown {
  const known = loaded.get(file);
  if (known) return known.exports;
  const module = { exports: {} };
  loaded.set(file, module);
  const native = createRequire(file);
  const folder = path.dirname(file);
  const require = (specifier: string): unknown => {
    if (Object.hasOwn(loader.provided, specifier)) return loader.provided[specifier];
    const sibling = specifier.startsWith(".")
      ? findModule(path.resolve(folder, specifier))
      : undefined;
    return sibling && isSourceFile(sibling)
      ? loadModule(sibling, loader, loaded)
      : native(specifier);
  };
  const parameters = ["exports", "require", "module", "__filename", "__dirname"];
  const run = vm.compileFunction(
    loader.transpile(readText(file), file).replace(/^#!.*/, ""),
    parameters,
    { filename: file },
  );
  run.call(module.exports, module.exports, Object.assign(require, native), module, file, folder);
  return module.exports;
}

/** The function that a module exports, as its default or as a whole. */
export function mainFunction(exported: unknown): ((...args: unknown[]) => unknown) | undefined {
  const main: unknown = Reflect.get(Object(exported), "default") ?? exported;
  return typeof main === "function" ? (...args) => Reflect.apply(main, undefined, args) : undefined;
}

export function stepFile(name: string, field: string, origin: RuleOrigin): string {
  return (
    findModule(path.resolve(origin.folder, name)) ??
    origin.fail(field, `there is no file ${name} beside the migration.`)
  );
}
