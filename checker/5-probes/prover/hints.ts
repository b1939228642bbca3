import { isStandard } from "../../../base/compiler/standard-library.js";
import { ts } from "../../../base/compiler/typescript.js";
import type { LoadedVersion } from "../../3-surface/loaded-version.js";
import { typeParametersOf } from "../../3-surface/signatures.js";
import { type Pair, mapPair } from "../../pair.js";
import { type ProbeCode, quote } from "../code/snippets.js";

/** What the declarations that use some type parameters suggest about which arguments matter. */
export interface Hints {
  /** Whether a conditional or mapped type works on the arguments. */
  readonly computes: boolean;
  /** Types that a conditional type tests for, with its unknowns filled in. */
  readonly tested: readonly ProbeCode[];
}

const MAX_ALIASES = 40;

/** `write` gives the text of a type node, with `fill` for each of the given type parameters. */
export function hintsIn(
  version: LoadedVersion,
  start: readonly ts.Node[],
  write: (node: ts.TypeNode, unknowns: readonly ts.Symbol[]) => ProbeCode,
): Hints {
  const nodes = new Set(start);
  const tested: ProbeCode[] = [];
  let computes = false;
  const visit = (node: ts.Node): void => {
    computes ||=
      ts.isMappedTypeNode(node) ||
      ts.isConditionalTypeNode(node) ||
      ts.isIndexedAccessTypeNode(node);
    if (ts.isConditionalTypeNode(node)) {
      const examples = examplesOf(unwrapped(node)).filter((example) => example !== "never");
      tested.push(...examples, ...nestedTexts(node).map(quote));
      // Only a union of which a part passes the test shows whether the type distributes.
      const [first] = examples;
      const isBare = ts.isTypeReferenceNode(node.checkType) && !node.checkType.typeArguments;
      if (first && isBare) tested.push(`(${first}) | Date`);
    }
    if (ts.isTypeReferenceNode(node) && node.typeArguments && nodes.size < MAX_ALIASES) {
      const alias = version.symbolAt(node.typeName)?.declarations?.find(ts.isTypeAliasDeclaration);
      if (alias) nodes.add(alias);
    }
    ts.forEachChild(node, visit);
  };
  const examplesOf = (pattern: ts.TypeNode): ProbeCode[] => {
    if (ts.isUnionTypeNode(pattern)) return pattern.types.flatMap(examplesOf);
    if (ts.isTemplateLiteralTypeNode(pattern)) return textsMatching(pattern).map(quote);
    const text = write(pattern, typeParametersIn(version, pattern));
    return [
      text
        .replaceAll(/\.\.\.infer \w+/g, "...number[]")
        .replaceAll(/infer \w+(?: extends )?/g, (found) => (found.endsWith(" ") ? "" : "string")),
    ];
  };
  for (const node of nodes) visit(node);
  return { computes, tested };
}

/** What a conditional type tests for. `[T] extends [U]` tests for `U`. */
function unwrapped({ checkType, extendsType }: ts.ConditionalTypeNode): ts.TypeNode {
  const areWrapped = ts.isTupleTypeNode(checkType) && ts.isTupleTypeNode(extendsType);
  const [only, ...others] = areWrapped ? extendsType.elements : [];
  return only && others.length === 0 ? only : extendsType;
}

/** Whether the keys or members of a type parameter are taken, where it is declared or is passed on to. */
export function isUsedAsObject(version: LoadedVersion, parameter: ts.Symbol): boolean {
  const pending = new Set(parameter.declarations?.filter(ts.isTypeParameterDeclaration));
  const looksInto = (use: ts.Node): boolean => {
    const { parent } = use;
    if (ts.isTypeReferenceNode(parent) && pending.size < MAX_ALIASES) {
      const target = version.symbolAt(parent.typeName);
      const index = parent.typeArguments?.findIndex((each) => each === use) ?? -1;
      const next =
        target && target.flags & ts.SymbolFlags.TypeAlias && typeParametersOf(target)[index];
      if (next) pending.add(next);
    }
    return (
      (ts.isTypeOperatorNode(parent) && parent.operator === ts.SyntaxKind.KeyOfKeyword) ||
      (ts.isIndexedAccessTypeNode(parent) && parent.objectType === use) ||
      (ts.isIntersectionTypeNode(parent) &&
        !isStandard(parent) &&
        !ts.isConditionalTypeNode(parent.parent))
    );
  };
  for (const { name, parent } of pending) {
    const visit = (node: ts.Node): boolean =>
      ts.isTypeReferenceNode(node) &&
      ts.isIdentifier(node.typeName) &&
      node.typeName.text === name.text
        ? looksInto(node)
        : (ts.forEachChild(node, visit) ?? false);
    if (visit(parent)) return true;
  }
  return false;
}

/** A text that matches the pattern once, and one that makes a recursive parser go round again. */
function textsMatching(pattern: ts.TemplateLiteralTypeNode): string[] {
  const once = filled(pattern, ["a", "b", "c"]);
  return [once, once + filled(pattern, ["d", "e", "f"])];
}

/** Texts that also pass the test that a parser goes on to make of a part of them. */
function nestedTexts({ extendsType: outer, trueType }: ts.ConditionalTypeNode): string[] {
  if (!ts.isTemplateLiteralTypeNode(outer) || !ts.isConditionalTypeNode(trueType)) return [];
  const { checkType, extendsType: inner } = trueType;
  if (!ts.isTemplateLiteralTypeNode(inner)) return [];
  const words = outer.templateSpans.map(({ type }) =>
    ts.isInferTypeNode(type) && type.typeParameter.name.text === checkType.getText()
      ? filled(inner, ["b", "c", "d"])
      : "a",
  );
  return [filled(outer, words)];
}

function filled(
  { head, templateSpans }: ts.TemplateLiteralTypeNode,
  words: readonly string[],
): string {
  const spans = templateSpans.map((span, index) => (words[index] ?? "z") + span.literal.text);
  return head.text + spans.join("");
}

function typeParametersIn(version: LoadedVersion, pattern: ts.Node): ts.Symbol[] {
  const symbols: ts.Symbol[] = [];
  const visit = (node: ts.Node): void => {
    const symbol = ts.isTypeReferenceNode(node) ? version.symbolAt(node.typeName) : undefined;
    if (symbol && symbol.flags & ts.SymbolFlags.TypeParameter) symbols.push(symbol);
    ts.forEachChild(node, visit);
  };
  visit(pattern);
  return symbols;
}

/** The names of the members that differ between edited declarations, as literal types. */
export function editedKeys(edits: readonly Pair<ts.Symbol>[]): ProbeCode[] {
  return edits.flatMap((symbols) => {
    const members = mapPair(symbols, ({ declarations = [] }) => declarations.flatMap(membersIn));
    const kept = new Set(members.new.map((each) => each.getText()));
    const names = members.old.flatMap((each) =>
      kept.has(each.getText()) ? [] : (each.name ?? []),
    );
    return names.flatMap((name) =>
      ts.isIdentifier(name) || ts.isStringLiteral(name) ? quote(name.text) : [],
    );
  });
}

function membersIn(declaration: ts.Node): readonly ts.TypeElement[] {
  const hasType = ts.isTypeAliasDeclaration(declaration) || ts.isVariableDeclaration(declaration);
  const node = hasType ? declaration.type : declaration;
  return node && (ts.isInterfaceDeclaration(node) || ts.isTypeLiteralNode(node))
    ? node.members
    : [];
}
