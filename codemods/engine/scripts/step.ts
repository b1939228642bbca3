import path from "node:path";
import * as morph from "ts-morph";
import { ts } from "../../../base/compiler/typescript.js";
import { EvenkeelError, reasonOf } from "../../../base/errors.js";
import { withoutFormat } from "../../../base/files/extensions.js";
import { relativePath } from "../../../base/files/paths.js";
import { UnknownSymbol } from "../library/library.js";
import type { RuleOrigin } from "../rules/rule.js";
import type { TextContext } from "../rules/text-context.js";
import type { TypedContext } from "../rules/typed-context.js";
import type { Tools } from "./api.js";
import { loadModule, mainFunction } from "./load.js";
import { type Workbench, createTools } from "./tools.js";

export interface StepSource {
  readonly file: string;
  /** The field of the rule that names the file. */
  readonly field: string;
  readonly origin: RuleOrigin;
  readonly options: Tools["options"];
}

/** A file of code that came with a migration, and what it works with. */
export interface CodeStep extends Pick<Workbench, "tools" | "wrap"> {
  exported(name: string): (...args: unknown[]) => unknown;
  /** Throws what the code threw, as a mistake of its rule. */
  blame(error: unknown): never;
  requireUntouched(): void;
}

/** The rules of one migration share the modules that they import. */
const modules = new WeakMap<TypedContext, Map<string, { exports: unknown }>>();

export function openStep(
  source: StepSource,
  context: TypedContext,
  textContext: TextContext,
): CodeStep {
  const { file, field, origin, options } = source;
  const label = relativePath(path.resolve(origin.folder), file);
  const workbench = createTools(origin, options, context, textContext);
  const loaded = modules.get(context) ?? new Map<string, { exports: unknown }>();
  modules.set(context, loaded);
  return {
    tools: workbench.tools,
    wrap: workbench.wrap,
    exported(name) {
      const provided = { "ts-morph": morph, "evenkeel/codemods": {} };
      const all = loadModule(file, { transpile, provided }, loaded);
      const run = mainFunction(name === "default" ? all : Reflect.get(Object(all), name));
      if (run) return run;
      throw new Error(
        `its ${name === "default" ? "default export" : `export ${name}`} is not a function`,
      );
    },
    blame(error) {
      if (error instanceof EvenkeelError && !(error instanceof UnknownSymbol)) throw error;
      return origin.fail(field, `${label} failed: ${reasonOf(error).replace(/\.?$/, ".")}`, error);
    },
    requireUntouched() {
      if (!workbench.isTampered()) return;
      origin.fail(
        field,
        `${label} changed a file through ts-morph. Use the replace, insert and remove tools.`,
      );
    },
  };
}

/** By file name and text. The migrations of a chain share modules. */
const transpiled = new Map<string, string>();

function transpile(text: string, fileName: string): string {
  const key = `${fileName}\n${text}`;
  const output = transpiled.get(key) ?? toCommonJs(text, fileName);
  transpiled.set(key, output);
  return output;
}

function toCommonJs(text: string, fileName: string): string {
  const compilerOptions = {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    esModuleInterop: true,
  };
  // The compiler would keep the module syntax of a file whose name ends in .mts or .mjs.
  return ts.transpileModule(text, {
    compilerOptions,
    fileName: withoutFormat(fileName),
  }).outputText;
}
