// Parses JavaScript. Nothing is run.

import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import type * as Oxc from "oxc-parser";
import { EvenkeelError } from "../../../base/errors.js";
import { type FileTree, textIn } from "../../../base/packages/package.js";
import { declaredFormat } from "../../entries/loading.js";

/** A tree takes some fifty times the memory of its text. */
const MAX_LENGTH = 12 * 2 ** 20;
const MAX_KEPT_LENGTH = 4 * 2 ** 20;

/** The parser recurses in native code, where running out of stack ends the process. */
const SAFE_DEPTH = 1000;

export interface Parsed {
  readonly text: string;
  /** By its declared format, or failing that by its syntax. */
  readonly isModule: boolean;
  /** Its `program` is built on first use, which takes longer than the parsing. */
  readonly result: Oxc.ParseResult;
}

/** Nothing for a file that is only a stand-in, cannot be read, is too large or nests too deeply. */
export function parseFile(tree: FileTree, file: string): Parsed | undefined {
  if (tree.unbuilt?.includes(file)) return undefined;
  if (last?.tree === tree && last.file === file) return last.parsed;
  try {
    const parsed = parseText(textIn(tree, file), declaredFormat(tree, file) === "module");
    last = { tree, file, parsed };
    return parsed;
  } catch (error) {
    if (error instanceof EvenkeelError) return undefined;
    throw error;
  }
}

/** A bundle is asked for once for each of its exports, and takes long even to look up by its text. */
let last: { tree: FileTree; file: string; parsed: Parsed | undefined } | undefined;

/** By text, since two versions of a package share most of their files. */
const kept = new Map<string, Parsed>();
let keptLength = 0;

export function parseText(text: string, isDeclaredModule: boolean): Parsed | undefined {
  const key = `${Number(isDeclaredModule)}${text}`;
  const known = kept.get(key);
  if (known) return known;
  if (text.length > MAX_LENGTH || (mayNestDeeply(text) && !survivesParsing(text))) return undefined;
  if (keptLength > MAX_KEPT_LENGTH) {
    kept.clear();
    keptLength = 0;
  }
  const parsed = parseInEitherFormat(text, isDeclaredModule);
  kept.set(key, parsed);
  keptLength += text.length;
  return parsed;
}

function parseInEitherFormat(text: string, isDeclaredModule: boolean): Parsed {
  const parse = (isModule: boolean): Parsed => {
    const sourceType = isModule ? "module" : "commonjs";
    const options = { sourceType, preserveParens: false, showSemanticErrors: true } as const;
    return { text, isModule, result: parser().parseSync("file.js", text, options) };
  };
  const seemsModule = /^(?:import|export)\s/m.test(text);
  const first = parse(isDeclaredModule || seemsModule);
  if (isDeclaredModule || first.result.module.hasModuleSyntax === first.isModule) return first;
  return parse(!first.isModule);
}

const load = createRequire(import.meta.url);
let loaded: typeof Oxc | undefined;

export function parser(): typeof Oxc {
  const library: typeof Oxc = loaded ?? load("oxc-parser");
  loaded = library;
  return library;
}

/** Counts open brackets, and the links of each chain such as `a + b + c`. Strings count too. */
function mayNestDeeply(text: string): boolean {
  const starts: number[] = [];
  let depth = 0;
  for (const [token] of text.matchAll(NESTING)) {
    if ("([{".includes(token)) starts.push((depth += 1));
    else if (")]}".includes(token)) depth = starts.pop() ?? 0;
    else if (/^(?:[,;]$|\n)/.test(token)) depth = starts.at(-1) ?? 0;
    else depth += 1;
    if (depth > SAFE_DEPTH) return true;
  }
  return false;
}

const NESTING =
  /;\s*else\b|\n(?=const |let |var |export |import |function )|[-()[\]{},;+*/%&|^<>=!~?.:`]|\b(?:new|void|typeof|await|yield|delete|do|in|instanceof)\b/g;

/** Tries the text in a process of its own, and a little deeper, as this one has used some stack. */
function survivesParsing(text: string): boolean {
  const script = `
    const text = require("node:fs").readFileSync(0, "utf8");
    const deeper = "{".repeat(200) + text.replace(/^#!/, "//") + "\\n" + "}".repeat(200);
    const options = { sourceType: "module", showSemanticErrors: true };
    for (const each of [text, deeper]) require(process.argv[1]).parseSync("file.js", each, options);`;
  const args = ["--eval", script, load.resolve("oxc-parser")];
  return spawnSync(process.execPath, args, { input: text }).status === 0;
}
