// Lists what JavaScript files export, by reading them. Nothing is run.

import path from "node:path";
import * as commonJs from "cjs-module-lexer";
import * as esModules from "es-module-lexer";
import { isJavaScriptFile } from "../../base/files/extensions.js";
import { type FileTree, textIn } from "../../base/packages/package.js";
import { bundledFile, isModuleFile, requiredFile } from "../entries/loading.js";
import { literalKeys } from "./literal-keys.js";

export interface JavaScriptExports {
  readonly names: ReadonlySet<string>;
  /**
   * Whether the file may export a name that the lexer could not list. `mayComeFrom` can rule out
   * the packages that an ES module passes on with `export *`.
   */
  mayHave(name: string, mayComeFrom?: (specifier: string) => boolean): boolean;
}

/** Must be awaited before the other functions here are called. */
export async function loadLexers(): Promise<void> {
  await Promise.all([commonJs.init(), esModules.init()]);
}

interface Lexed {
  readonly text: string;
  readonly isModule: boolean;
  readonly names: readonly string[];
  readonly isTranspiled?: boolean;
  /** The specifiers whose exports it passes on. Nothing if it could not be read. */
  readonly reexports: readonly string[] | undefined;
}

const lexed = new WeakMap<FileTree, Map<string, Lexed>>();

export function hasModuleSyntax(subject: FileTree, file: string): boolean {
  return isJavaScriptFile(file) && lex(subject, file).isModule;
}

/** Whether it is CommonJS that sets `__esModule`, for which bundlers make up no default export. */
export function isTranspiled(subject: FileTree, file: string): boolean {
  return lex(subject, file).isTranspiled ?? false;
}

/** `byNode` asks only for the names that Node finds when an ES module imports a CommonJS one. */
export function javaScriptExports(
  subject: FileTree,
  entry: string,
  byNode: boolean,
): JavaScriptExports {
  const names = new Set<string>();
  const files = new Set([entry]);
  const commonJsTexts: string[] = [];
  const packages: string[] = [];
  let isOpaque = false;
  for (const file of files) {
    const found = lex(subject, file);
    for (const name of found.names) {
      if (file === entry || !found.isModule || name !== "default") names.add(name);
    }
    if (!found.isModule) commonJsTexts.push(found.text);
    for (const name of byNode ? [] : literalKeys(found.text)) names.add(name);
    isOpaque ||= found.reexports === undefined;
    for (const specifier of found.reexports ?? []) {
      const relative = path.posix.join(path.posix.dirname(file), specifier);
      // Only a bundler completes the path of an ES module. That Node fails on it is told elsewhere.
      const locate = found.isModule ? bundledFile : requiredFile;
      const target = specifier.startsWith(".") ? locate(subject, relative) : undefined;
      if (target && isJavaScriptFile(target)) files.add(target);
      else if (found.isModule && !/^[.#]/.test(specifier)) packages.push(specifier);
      else isOpaque ||= !specifier.startsWith(".") || target !== undefined;
    }
  }
  const mayHave: JavaScriptExports["mayHave"] = (name, mayComeFrom = () => true) => {
    // CommonJS always has a default, and `export *` never passes one on.
    const { isModule, reexports } = lex(subject, entry);
    if (name === "default") return !isModule || reexports === undefined;
    if (isOpaque || packages.some(mayComeFrom)) return true;
    return !byNode && commonJsTexts.some((text) => couldAssign(text, name));
  };
  return { names, mayHave };
}

/** CommonJS can compute its exports. That is ruled out only where every export is a plain one. */
function couldAssign(text: string, name: string): boolean {
  const isComputed =
    /exports\[(?!["'])|Object\.assign\((?:module\.)?exports|module\.exports\s*=\s*(?![{\s]|__toCommonJS|function\b|class\b|require\()/;
  const escaped = name.replaceAll(/[^\w]/g, String.raw`\$&`);
  const literal = /module\.exports\s*=\s*\{[^]*/.exec(text)?.[0] ?? "";
  const isKey = new RegExp(
    String.raw`[{,]\s*(?:(?:async|get)\s+)?["']?${escaped}["']?\s*[:,(}]|[{,]\s*\.\.\.`,
  );
  const isAssigned = new RegExp(
    String.raw`\.${escaped}\s*=[^=]|["']${escaped}["']\s*[,\]]|[{,]\s*${escaped}:\s*\(\)\s*=>`,
  );
  return isComputed.test(text) || isKey.test(literal) || isAssigned.test(text);
}

function lex(subject: FileTree, file: string): Lexed {
  const known = lexed.get(subject) ?? new Map<string, Lexed>();
  const isModule = (): boolean => isModuleFile(subject, file);
  const result =
    known.get(file) ??
    (subject.unbuilt?.includes(file)
      ? unreadable(isModule())
      : lexText(textIn(subject, file), isModule()));
  lexed.set(subject, known.set(file, result));
  return result;
}

function lexText(text: string, isDeclaredModule: boolean): Lexed {
  try {
    const [, exports, , usesModuleSyntax] = esModules.parse(text);
    if (!isDeclaredModule && !usesModuleSyntax) {
      const found = commonJs.parse(text);
      const names = found.exports.filter((name) => name !== "__esModule");
      const isMarked = names.length < found.exports.length;
      return { text, isModule: false, names, reexports: found.reexports, isTranspiled: isMarked };
    }
    const names = exports.flatMap((each) => (each.type === "reexport-all" ? [] : each.name));
    const reexports = exports.flatMap((each) => (each.type === "reexport-all" ? each.from : []));
    return { text: "", isModule: true, names, reexports };
  } catch {
    return unreadable(isDeclaredModule);
  }
}

function unreadable(isModule: boolean): Lexed {
  return { text: "", isModule, names: [], reexports: undefined };
}
