// The syntax that not every version of Node can parse.

import type { Node } from "oxc-parser";
import { descend, isFunction } from "./nodes.js";
import type { Parsed } from "./parse.js";

export interface Feature {
  readonly name: string;
  /** The versions of Node that have it without a flag. Nothing if none has. */
  readonly needs: string | undefined;
  /** Matches any text that uses it, so that most files need no tree. */
  readonly hint: RegExp;
  readonly isAt: (node: Node) => boolean;
}

/** The offset of the first use of each of the features that the file has. */
export function findFeatures(
  { text, result }: Parsed,
  features: readonly Feature[],
): Map<Feature, number> {
  const found = new Map<Feature, number>();
  const likely = features.filter(({ hint }) => hint.test(text));
  for (const node of likely.length > 0 ? descend(result.program, () => true) : []) {
    for (const each of likely) if (each.isAt(node) && !found.has(each)) found.set(each, node.start);
  }
  return found;
}

/** Even one that a condition passes over makes the module asynchronous. */
export function findTopLevelAwait({ text, isModule, result }: Parsed): number | undefined {
  if (!isModule || !/\bawait\b/.test(text)) return undefined;
  for (const node of descend(result.program, (each) => !isFunction(each))) {
    const isLoop = node.type === "ForOfStatement" && node.await;
    if (isLoop || node.type === "AwaitExpression") return node.start;
  }
  return undefined;
}

function feature(
  name: string,
  needs: Feature["needs"],
  hint: RegExp,
  isAt: Feature["isAt"],
): Feature {
  return { name, needs, hint, isAt };
}

function ofType(...types: Node["type"][]): Feature["isAt"] {
  return (node) => types.includes(node.type);
}

function operator(...operators: string[]): Feature["isAt"] {
  return (node) => "operator" in node && operators.includes(node.operator);
}

function regex(part: "pattern" | "flags", sign: RegExp): Feature["isAt"] {
  return (node) => "regex" in node && sign.test(node.regex[part].replaceAll(/\\[^p]|\[.*?\]/g, ""));
}

function regexFlag(flag: string, needs: string): Feature {
  const hint = new RegExp(String.raw`/[dgimsuvy]*${flag}[dgimsuvy]*(?![\w$/"'>-])`);
  return feature(
    `the \`${flag}\` flag of a regular expression`,
    needs,
    hint,
    regex("flags", new RegExp(flag)),
  );
}

function hasSpread(node: Node): boolean {
  const isObject = node.type === "ObjectExpression" || node.type === "ObjectPattern";
  return isObject && node.properties.some(({ type }) => type !== "Property");
}

function isNumber(node: Node, spelling: RegExp): boolean {
  if (node.type !== "Literal" || typeof node.value === "string" || "regex" in node) return false;
  return spelling.test(node.raw ?? "");
}

const ANY = /^/;

export const FEATURES: readonly Feature[] = [
  feature("an arrow function", ">=4.0.0", /=>/, ofType("ArrowFunctionExpression")),
  feature("a class", ">=4.0.0", /class/, ofType("ClassBody")),
  feature("a template literal", ">=4.0.0", /`/, ofType("TemplateLiteral")),
  feature(
    "`let`",
    ">=4.0.0",
    /let/,
    (node) => node.type === "VariableDeclaration" && node.kind === "let",
  ),
  feature("a generator", ">=4.0.0", /\*/, (node) => isFunction(node) && node.generator),
  feature(
    "a shorthand property",
    ">=4.0.0",
    ANY,
    (node) => node.type === "Property" && (node.shorthand || node.method || node.computed),
  ),
  feature("`for...of`", ">=0.12.0", /of/, ofType("ForOfStatement")),
  feature("spread syntax", ">=5.0.0", /\.\.\./, ofType("SpreadElement")),
  feature("a rest element", ">=6.0.0", /\.\.\./, ofType("RestElement")),
  feature("destructuring", ">=6.0.0", ANY, ofType("ObjectPattern", "ArrayPattern")),
  feature("a default value", ">=6.0.0", ANY, ofType("AssignmentPattern")),
  regexFlag("u", ">=6.0.0"),
  regexFlag("y", ">=6.0.0"),
  feature("`**`", ">=7.0.0", /\*\*/, operator("**", "**=")),
  feature("an async function", ">=7.6.0", /async/, (node) => isFunction(node) && node.async),
  feature("object spread", ">=8.3.0", /\.\.\./, hasSpread),
  feature("a lookbehind", ">=8.10.0", /\(\?<[=!]/, regex("pattern", /\(\?<[=!]/)),
  regexFlag("s", ">=8.10.0"),
  feature("a named capture group", ">=10.0.0", /\(\?</, regex("pattern", /\(\?<[^=!]/)),
  feature(
    "a Unicode property escape",
    ">=10.0.0",
    /\\p\{/i,
    (node) =>
      "regex" in node && node.regex.flags.includes("u") && /(?<!\\)\\p\{/i.test(node.regex.pattern),
  ),
  feature(
    "`catch` without a binding",
    ">=10.0.0",
    /catch\s*\{/,
    (node) => node.type === "CatchClause" && !node.param,
  ),
  feature(
    "`for await`",
    ">=10.0.0",
    /for\s+await/,
    (node) => node.type === "ForOfStatement" && node.await,
  ),
  feature(
    "an async generator",
    ">=10.0.0",
    /async/,
    (node) => isFunction(node) && node.async && node.generator,
  ),
  feature("`import()`", ">=10.0.0", /import\s*\(/, ofType("ImportExpression")),
  feature("a BigInt literal", ">=10.4.0", /[\da-f]n\b/i, (node) => isNumber(node, /n$/)),
  feature("a class field", ">=12.0.0", /class/, ofType("PropertyDefinition")),
  feature("a numeric separator", ">=12.5.0", /\b\d\w*_/, (node) => isNumber(node, /_/)),
  feature("optional chaining (`?.`)", ">=14.0.0", /\?\./, ofType("ChainExpression")),
  feature("`??`", ">=14.0.0", /\?\?/, operator("??")),
  feature(
    "a private method",
    ">=14.6.0",
    /#[\w$]+\s*\(/,
    (node) => node.type === "MethodDefinition" && node.key.type === "PrivateIdentifier",
  ),
  feature("logical assignment", ">=15.0.0", /[&|?]{2}=/, operator("&&=", "||=", "??=")),
  regexFlag("d", ">=16.0.0"),
  feature(
    "a string as the name of an export",
    ">=16.0.0",
    /\bas\s*["']/,
    (node) => node.type === "ExportSpecifier" && node.exported.type === "Literal",
  ),
  feature(
    "`#name in`",
    ">=16.4.0",
    /#[\w$]+\s+in\b/,
    (node) => node.type === "BinaryExpression" && node.left.type === "PrivateIdentifier",
  ),
  feature("a static block", ">=16.11.0", /static\s*\{/, ofType("StaticBlock")),
  regexFlag("v", ">=20.0.0"),
  feature(
    "a modifier in a regular expression",
    ">=23.0.0",
    /\(\?-?[ims]/,
    regex("pattern", /\(\?-?[ims]/),
  ),
  feature(
    "`using`",
    ">=24.0.0",
    /\busing\s+[\w$]+\s*(?:=|of\b)/,
    (node) => node.type === "VariableDeclaration" && node.kind.endsWith("using"),
  ),
  feature(
    "a decorator",
    undefined,
    /(?:^|[{};=]|export)\s*@[\w$.]+(?:\(|$|\s+(?:class|export)\b)/m,
    ofType("Decorator"),
  ),
  feature("`accessor`", undefined, /\baccessor\s+#?[\w$]+\s*[=;]/, ofType("AccessorProperty")),
];
