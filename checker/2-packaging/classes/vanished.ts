// Finds members by their names alone, which works whatever a build has made of their class.

import type { Node } from "oxc-parser";
import { isDeclarationFile, isJavaScriptFile } from "../../../base/files/extensions.js";
import { type Package, textIn } from "../../../base/packages/package.js";
import { reportOf } from "../../1-sources/frozen/restore.js";
import type { Pair } from "../../pair.js";
import { descend, dottedName, isFunction, keyOf, stringOf } from "../scripts/nodes.js";
import { parseFile } from "../scripts/parse.js";

/** The declared names that some old script gave to a member, and that no new script can give to one. */
export function vanishedMembers({ old, new: next }: Pair<Package>): string[] {
  const report = reportOf(old);
  const isKept = (file: string): boolean =>
    next.files.has(file) && textIn(next, file).includes(textIn(old, file));
  const edited = report ? [] : scriptsOf(old).filter((file) => !isKept(file));
  const names = new Set(report?.members ?? edited.flatMap((file) => [...possibleNames(old, file)]));
  for (const file of new Set([
    ...edited.filter((each) => next.files.has(each)),
    ...scriptsOf(next),
  ])) {
    if (names.size === 0) return [];
    for (const name of possibleNames(next, file)) names.delete(name);
  }
  const declared = declaredWords(next);
  const vanished = [...names].filter((name) => declared.has(name));
  return report ? vanished : definedAmong(old, edited, vanished);
}

/** The names that the scripts give to members, of those that the declarations hold. */
export function definedMembers(subject: Package): string[] {
  return definedAmong(subject, scriptsOf(subject), [...declaredWords(subject)]).toSorted();
}

function scriptsOf({ files }: Package): string[] {
  return [...files].filter(isJavaScriptFile);
}

const COMMENT = /^[ \t]*\/\*[^]*?\*\/|^[ \t]*\/\/.*/gm;

/** A name that follows no dot, or that is assigned to. That is far more than the members. */
const POSSIBLE_NAME =
  /(?<![.\w$])[A-Za-z_$][\w$]*|(?<=\.)[A-Za-z_$][\w$]*(?=\s*(?:[|?&]*=(?!=)|[,}\]]))/g;

/** `this.close = this.close.bind(this)` needs the member, and gives none. */
const BINDING = /this\.([\w$]+)\s*=\s*this\.\1\.bind\b/g;

function possibleNames(subject: Package, file: string): Set<string> {
  const code = textIn(subject, file).replaceAll(COMMENT, "").replaceAll(BINDING, "");
  return new Set(code.match(POSSIBLE_NAME));
}

function declaredWords(subject: Package): Set<string> {
  const files = [...subject.files].filter(isDeclarationFile);
  const texts = files.map((file) => textIn(subject, file).replaceAll(COMMENT, ""));
  return new Set(texts.flatMap((text) => text.match(/[A-Za-z_$][\w$]*(?=\s*[(:<;])/g) ?? []));
}

function definedAmong(
  subject: Package,
  files: readonly string[],
  names: readonly string[],
): string[] {
  const pending = new Set(names);
  for (const file of files) {
    const isWorthParsing =
      pending.size > 0 && [...possibleNames(subject, file)].some((name) => pending.has(name));
    const program = isWorthParsing ? parseFile(subject, file)?.result.program : undefined;
    for (const node of program ? descend(program, () => true) : []) {
      pending.delete(nameGivenBy(node) ?? "");
    }
  }
  return names.filter((name) => !pending.has(name));
}

function nameGivenBy(node: Node): string | undefined {
  switch (node.type) {
    case "MethodDefinition":
    case "PropertyDefinition":
      return keyOf(node.key, node.computed);
    case "Property": {
      const key = keyOf(node.key, node.computed);
      if (isFunction(node.value)) return key;
      // Babel lists a class's methods as `{ key: "close", value: function … }`.
      return key === "key" ? stringOf(node.value) : undefined;
    }
    case "AssignmentExpression": {
      const { left, right } = node;
      if (left.type !== "MemberExpression") return undefined;
      const isOwn =
        left.object.type === "ThisExpression" || /\bprototype$/.test(dottedName(left.object) ?? "");
      return isOwn || isFunction(right) ? keyOf(left.property, left.computed) : undefined;
    }
    case "CallExpression":
      return /(?:defineProperty|publicField)$/.test(dottedName(node.callee) ?? "")
        ? stringOf(node.arguments[1])
        : undefined;
    default:
      return undefined;
  }
}
