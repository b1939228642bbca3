import { ts } from "../../base/compiler/typescript.js";
import { isNamedDeclaration } from "../3-surface/ambient.js";
import type { LoadedVersion } from "../3-surface/loaded-version.js";
import { relevantTags } from "../3-surface/tags.js";
import type { Exemptions } from "../config/settings.js";
import { type Pair, mapPair, whole } from "../pair.js";

export interface ReferencePair extends Pair<ts.Symbol> {
  /** Where the old declaration makes it. */
  readonly at?: ts.Node;
}

/**
 * Compares two declarations as written, apart from comments and layout. If they read the same, it
 * returns the pairs of symbols that they refer to, on which it depends whether they mean the same.
 */
export function referencesIfAlike(
  nodes: Pair<ts.Node>,
  versions: Pair<LoadedVersion>,
  exempt: Exemptions,
): ReferencePair[] | undefined {
  const references: ReferencePair[] = [];

  /** Inside a node that is the same to the letter, only what its names refer to can differ. */
  const alike = (old: ts.Node, next: ts.Node, isCopy: boolean, scope?: Scope): boolean => {
    if (old.kind !== next.kind) return false;
    if (isReference(old)) {
      return (isCopy && isTypeParameter(old, scope)) || referAlike({ old, new: next });
    }
    if (!isCopy && tokenOf(old) !== tokenOf(next)) return false;
    if (!isCopy && relevantTags(old, exempt) !== relevantTags(next, exempt)) return false;
    if (ts.isImportTypeNode(old) && !old.qualifier && !referAlike({ old, new: next })) return false;
    const [before, after] = [childrenOf(old), childrenOf(next)];
    const holdsCopies = isCopy || (old === nodes.old && old.getText() === next.getText());
    const inner = holdsCopies ? scopeIn(old, scope) : undefined;
    return (
      before.length === after.length &&
      before.every((child, index) => alike(child, after[index] ?? next, holdsCopies, inner))
    );
  };

  const referAlike = (pair: Pair<ts.Node>): boolean => {
    const found = mapPair(pair, (node, age) => versions[age].symbolAt(moduleOrName(node)));
    const symbols = whole(found);
    if (!symbols) return !found.old && !found.new && pair.old.getText() === pair.new.getText();
    if (!isLocal(symbols.old) && !isLocal(symbols.new)) {
      return references.push({ ...symbols, at: pair.old }) > 0;
    }
    if (symbols.old.name !== symbols.new.name || symbols.old.flags !== symbols.new.flags) {
      return false;
    }
    const owners = mapPair(pair, ownerOf);
    return owners.old && owners.new ? referAlike({ old: owners.old, new: owners.new }) : true;
  };

  return nodes.old === nodes.new || alike(nodes.old, nodes.new, false) ? references : undefined;
}

/** The type parameters that are declared around a node. */
interface Scope {
  readonly declared: readonly ts.TypeParameterDeclaration[];
  readonly outer: Scope | undefined;
}

function scopeIn(node: ts.Node, outer: Scope | undefined): Scope | undefined {
  const isGeneric =
    ts.isFunctionLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
  return isGeneric && node.typeParameters ? { declared: node.typeParameters, outer } : outer;
}

/** Most names in generic code are these, and asking the compiler about each takes long. */
function isTypeParameter(node: ts.Node, scope: Scope | undefined): boolean {
  if (!scope || !ts.isIdentifier(node) || !ts.isTypeReferenceNode(node.parent)) return false;
  const { escapedText } = node;
  const isOwn = scope.declared.some(({ name }) => name.escapedText === escapedText);
  return isOwn || isTypeParameter(node, scope.outer);
}

/** A name that refers to a declaration, as opposed to one that declares or labels. */
function isReference(node: ts.Node): boolean {
  if (ts.isQualifiedName(node) || ts.isPropertyAccessExpression(node)) return true;
  if (!ts.isIdentifier(node) || node.text === "this" || node.text === "undefined") return false;
  const { parent } = node;
  const isLabel = "name" in parent && parent.name === node;
  return !isLabel && !(ts.isBindingElement(parent) && parent.propertyName === node);
}

function moduleOrName(node: ts.Node): ts.Node {
  return ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)
    ? node.argument.literal
    : node;
}

const LOCAL = ts.SymbolFlags.TypeParameter | ts.SymbolFlags.ClassMember | ts.SymbolFlags.EnumMember;

/** Type parameters, parameters and members have no meaning apart from what declares them. */
function isLocal(symbol: ts.Symbol): boolean {
  const declaration = symbol.valueDeclaration;
  return (
    Boolean(symbol.flags & LOCAL) || (declaration !== undefined && ts.isParameter(declaration))
  );
}

function ownerOf(node: ts.Node): ts.Node | undefined {
  if (ts.isQualifiedName(node)) return node.left;
  return ts.isPropertyAccessExpression(node) ? node.expression : undefined;
}

/** What a node says beyond its kind and its children. */
function tokenOf(node: ts.Node): string | number | boolean | undefined {
  if (ts.isIdentifier(node) || ts.isPrivateIdentifier(node)) return node.text;
  if (ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node)) return node.text;
  if (ts.isTypeOperatorNode(node) || ts.isPrefixUnaryExpression(node)) return node.operator;
  if (ts.isHeritageClause(node)) return node.token;
  if (ts.isImportTypeNode(node)) return node.isTypeOf;
  if (ts.isVariableDeclaration(node)) return node.parent.flags & ts.NodeFlags.BlockScoped;
  // These tell apart children of one kind in different roles, such as a constraint and a default.
  if (ts.isTypeParameterDeclaration(node)) return node.constraint === undefined;
  if (ts.isMappedTypeNode(node)) return `${Boolean(node.readonlyToken)} ${Boolean(node.nameType)}`;
  return undefined;
}

const PLACEMENT = new Set([
  ts.SyntaxKind.ExportKeyword,
  ts.SyntaxKind.DeclareKeyword,
  ts.SyntaxKind.DefaultKeyword,
]);

function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  const ownName = isNamedDeclaration(node) ? node.name : undefined;
  const path = ts.isImportTypeNode(node) ? node.argument : undefined;
  ts.forEachChild(node, (child) => {
    if (child !== ownName && child !== path && !PLACEMENT.has(child.kind)) children.push(child);
  });
  return children;
}

/** Whether a reference only names a type, and no operator or alias looks into it. */
export function onlyNames(version: LoadedVersion, reference: ts.Node): boolean {
  for (
    let node = reference;
    !isNamedDeclaration(node) && !ts.isSourceFile(node);
    node = node.parent
  ) {
    const { parent } = node;
    if (ts.isTypeQueryNode(parent) || (ts.isImportTypeNode(parent) && parent.isTypeOf)) {
      return false;
    }
    if (ts.isTypeOperatorNode(parent) && parent.operator === ts.SyntaxKind.KeyOfKeyword) {
      return false;
    }
    if (ts.isIndexedAccessTypeNode(parent) && parent.objectType === node) return false;
    if (ts.isConditionalTypeNode(parent) && parent.checkType === node) return false;
    const name = ts.isTypeNode(node) ? nameOfReference(parent) : undefined;
    if (name && name !== node && (version.symbolAt(name)?.flags ?? 0) & ts.SymbolFlags.TypeAlias) {
      return false;
    }
  }
  return true;
}

export function nameOfReference(node: ts.Node): ts.Node | undefined {
  if (ts.isTypeReferenceNode(node)) return node.typeName;
  if (ts.isImportTypeNode(node)) return node.qualifier;
  return ts.isExpressionWithTypeArguments(node) ? node.expression : undefined;
}
