// What a JavaScript file asks for as it loads, whoever loads it.

import vm from "node:vm";
import type { ValueSpan } from "oxc-parser";
import { type Feature, findFeatures, findTopLevelAwait } from "./features.js";
import { type Mention, loadTimeOf } from "./load-time.js";
import type { Parsed } from "./parse.js";

export interface Import {
  readonly specifier: string;
  readonly mode: "import" | "require";
  readonly offset: number;
  /** The exports that it names, which must be there before any code runs. */
  readonly names: readonly string[];
  /** The keyword before its attributes, if it has any. */
  readonly attributes?: string | undefined;
}

export interface Script {
  readonly isModule: boolean;
  readonly error?: Mention;
  readonly imports: readonly Import[];
  readonly undefinedGlobals: readonly Mention[];
  readonly topLevelAwait?: number | undefined;
  readonly features: ReadonlyMap<Feature, number>;
}

/** Looks for the given features only. Nothing if the code nests too deeply to be followed. */
export function readScript(parsed: Parsed, features: readonly Feature[]): Script | undefined {
  const { isModule, text, result } = parsed;
  const [error] = result.errors;
  if (error) {
    // The parser is stricter than Node about some old code.
    if (!isModule && compiles(text)) return undefined;
    const mention = { name: error.message, offset: error.labels[0]?.start ?? 0 };
    return { isModule, error: mention, imports: [], undefinedGlobals: [], features: new Map() };
  }
  try {
    const { calls, undefinedGlobals } = loadTimeOf(parsed);
    return {
      isModule,
      imports: [...staticImports(parsed), ...calls.map((call) => ({ ...call, names: [] }))],
      undefinedGlobals,
      topLevelAwait: findTopLevelAwait(parsed),
      features: findFeatures(parsed, features),
    };
  } catch (thrown) {
    if (thrown instanceof RangeError) return undefined;
    throw thrown;
  }
}

/** The function is made, and never called. */
function compiles(text: string): boolean {
  try {
    vm.compileFunction(text.replace(/^#!/, "//"));
    return true;
  } catch (error) {
    return !(error instanceof SyntaxError);
  }
}

export function staticImports({ text, result: { module } }: Parsed): Import[] {
  const of = ({ value, start, end }: ValueSpan, imported: readonly Imported[]): Import => ({
    specifier: value,
    mode: "import",
    offset: start,
    names: imported.flatMap(({ importName: { kind, name } }) =>
      kind === "Default" ? "default" : (name ?? []),
    ),
    attributes: /^\s*(with|assert)\s*\{/.exec(text.slice(end, end + 40))?.[1],
  });
  const imports = module.staticImports.map((each) => of(each.moduleRequest, each.entries));
  // An export of an imported name is listed with the request of that import.
  const offsets = new Set(imports.map(({ offset }) => offset));
  const passedOn = module.staticExports
    .flatMap(({ entries }) => entries)
    .flatMap((entry) => (entry.moduleRequest ? of(entry.moduleRequest, [entry]) : []));
  return [...imports, ...passedOn.filter(({ offset }) => !offsets.has(offset))];
}

interface Imported {
  readonly importName: { readonly kind: string; readonly name: string | null };
}
