import { ts } from "../../../base/compiler/typescript.js";
import { firstSyntaxError } from "../project/program.js";
import { isReference } from "../syntax/nodes.js";
import { descendants } from "../syntax/occurrences.js";

export type Grammar =
  | "expression"
  | "type"
  | "statements"
  | "members"
  | "properties"
  | "parameters";

const WRAPPERS: Readonly<Record<Grammar, readonly [string, string]>> = {
  expression: ["async function* _() { (", "\n) }"],
  type: ["type _ = (", "\n)"],
  statements: ["", "\n"],
  members: ["class _ { ", "\n}"],
  properties: ["({ ", "\n})"],
  parameters: ["function _(", "\n) {}"],
};

/** A piece of code with holes in it: a pattern, or what replaces one. */
export interface Snippet {
  readonly text: string;
  /** The expression or type; nothing in the other grammars. */
  readonly root: ts.Node | undefined;
  /** Its tokens, in order. */
  readonly leaves: readonly ts.Node[];
  readonly source: string;
}

/** A snippet, or else the syntax error that it has in the first of the grammars. */
export function parseSnippet(text: string, grammars: readonly Grammar[]): Snippet | string {
  const errors: string[] = [];
  for (const grammar of grammars) {
    for (const name of text.includes("<") ? ["snippet.ts", "snippet.tsx"] : ["snippet.ts"]) {
      const [open, close] = WRAPPERS[grammar];
      const source = open + text + close;
      const file = ts.createSourceFile(name, source, ts.ScriptTarget.ESNext, true);
      const root = descendants(file).find(
        (node) =>
          (ts.isParenthesizedExpression(node) || ts.isParenthesizedTypeNode(node)) &&
          node.getStart() === open.length - 1,
      );
      const escapes =
        (grammar === "expression" || grammar === "type") &&
        root?.end !== open.length + text.length + 2;
      const error =
        firstSyntaxError(file)?.sentence ?? (escapes ? "its parentheses do not match." : undefined);
      if (error !== undefined) {
        errors.push(error);
        continue;
      }
      const isInside = (leaf: ts.Node): boolean =>
        leaf.getStart() >= open.length && leaf.end <= open.length + text.length;
      return { text, source, root: root?.getChildAt(1), leaves: leavesOf(file).filter(isInside) };
    }
  }
  return errors[0] ?? "";
}

/** The tokens of a node. `isAtom` tells which nodes count as one. */
export function leavesOf(
  node: ts.Node,
  isAtom: (node: ts.Node) => boolean = () => false,
): ts.Node[] {
  if (ts.isJSDoc(node) || node.pos === node.end) return [];
  if (isAtom(node) || ts.isToken(node)) return [node];
  return node.getChildren().flatMap((child) => leavesOf(child, isAtom));
}

/** The name of a `$hole` or a `$$$hole`, without the dollars. */
export function holeName(node: ts.Node): string | undefined {
  const leaf = ts.isTypeReferenceNode(node) && !node.typeArguments ? node.typeName : node;
  return ts.isIdentifier(leaf) ? /^\$(?:\$\$)?(\w+)$/.exec(leaf.text)?.[1] : undefined;
}

export function isRestHole(node: ts.Node): boolean {
  return holeName(node) !== undefined && node.getText().startsWith("$$$");
}

export function holesOf({ leaves }: Snippet): ts.Node[] {
  return leaves.filter((leaf) => holeName(leaf) !== undefined);
}

/** The names that the snippet declares itself, such as the parameters of an arrow function. */
export function localsOf({ leaves }: Snippet): Set<string> {
  const declares = (leaf: ts.Node): boolean => {
    const { parent } = leaf;
    const isDeclaration =
      ts.isParameter(parent) ||
      ts.isVariableDeclaration(parent) ||
      ts.isBindingElement(parent) ||
      ts.isTypeParameterDeclaration(parent) ||
      ts.isFunctionExpression(parent) ||
      ts.isClassExpression(parent);
    return isDeclaration && parent.name === leaf;
  };
  return new Set(
    leaves.filter((leaf) => ts.isIdentifier(leaf) && declares(leaf)).map((leaf) => leaf.getText()),
  );
}

export function freeNamesOf(snippet: Snippet): ts.Identifier[] {
  const locals = localsOf(snippet);
  return snippet.leaves
    .filter(isReference)
    .filter(
      (leaf) => holeName(leaf) === undefined && !locals.has(leaf.text) && leaf.text !== "const",
    );
}
