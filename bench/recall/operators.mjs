// The kinds of edit. Each takes a node, and gives edits to its file, or nothing if it does not apply.

import { ts } from "@ts-morph/common";
import { append, insert, modifier, nodesOf, remove, removeFrom, replace, swap } from "./syntax.mjs";

const PRIMITIVES = ["string", "number", "boolean"];

export const OPERATORS = {
  "remove-export": (node) =>
    ts.isExportSpecifier(node)
      ? removeFrom(node.parent.elements, node)
      : isExported(node) && remove(node),
  "rename-export": (node) =>
    ts.isExportSpecifier(node)
      ? replace(node, `${(node.propertyName ?? node.name).getText()} as ${node.name.text}Renamed`)
      : isExported(node) && rename(node),
  "type-only-export": (node) =>
    ts.isExportSpecifier(node) && !node.isTypeOnly && insert(node.getStart(), "type "),

  "remove-member": (node) => isMember(node) && remove(node),
  "rename-member": (node) => isMember(node) && rename(node),
  "member-optional": (node) => isMember(node) && !node.questionToken && insert(node.name.end, "?"),
  "member-required": (node) => isMember(node) && node.questionToken && remove(node.questionToken),
  "add-required-member": (node) =>
    (ts.isInterfaceDeclaration(node) || ts.isTypeLiteralNode(node)) &&
    insert(node.members.pos, " added: string;"),
  "readonly-property": (node) =>
    isProperty(node) && !modifier(node, "readonly") && insert(node.name.getStart(), "readonly "),
  "method-to-property": (node) =>
    isMethod(node) &&
    node.type && [
      ...insert((node.questionToken ?? node.name).end, ": "),
      { start: node.type.pos - 1, end: node.type.pos, text: " =>" },
    ],
  "hide-member": (node, random) =>
    ts.isClassElement(node) && insert(node.getStart(), random.pick(["private ", "protected "])),
  "toggle-static": (node) =>
    ts.isClassElement(node) && node.name && toggle(node, "static", node.name.getStart()),
  "abstract-class": (node) =>
    ts.isClassDeclaration(node) && toggle(node, "abstract", node.modifiers?.end ?? node.pos),
  "drop-heritage": (node) =>
    ts.isHeritageClause(node.parent) &&
    (removeFrom(node.parent.types, node) ?? remove(node.parent)),

  "parameter-required": (node) =>
    ts.isParameter(node) && node.questionToken && remove(node.questionToken),
  "parameter-optional": (node) =>
    ts.isParameter(node) && !node.questionToken && insert(node.name.end, "?"),
  "add-parameter": (node) => ts.isFunctionLike(node) && append(node.parameters, "added: string"),
  "remove-parameter": (node) =>
    ts.isParameter(node) && (removeFrom(node.parent.parameters, node) ?? remove(node)),
  "swap-parameters": (node) => ts.isParameter(node) && swapWithNext(node.parent.parameters, node),
  "remove-overload": (node) => overloadsOf(node).length > 1 && remove(node),
  "swap-overloads": (node) => swapWithNext(overloadsOf(node), node),
  "predicate-to-boolean": (node) =>
    ts.isTypePredicateNode(node) && replace(node, node.assertsModifier ? "void" : "boolean"),
  "wrap-promise": (node) =>
    ts.isFunctionLike(node) && node.type && replace(node.type, `Promise<${node.type.getText()}>`),
  "unwrap-promise": (node) =>
    ts.isTypeReferenceNode(node) &&
    node.typeName.getText() === "Promise" &&
    replace(node, `(${node.typeArguments[0].getText()})`),

  "drop-union-arm": (node) =>
    ts.isUnionTypeNode(node.parent) && removeFrom(node.parent.types, node),
  "add-union-arm": (node, random) =>
    ts.isUnionTypeNode(node) && insert(node.end, ` | ${random.pick(['"added"', ...PRIMITIVES])}`),
  "drop-intersection-part": (node) =>
    ts.isIntersectionTypeNode(node.parent) && removeFrom(node.parent.types, node),
  "add-nullish": (node, random) =>
    isAnnotation(node) &&
    replace(node, `(${node.getText()}) | ${random.pick(["undefined", "null"])}`),
  "to-unknown": (node) => isAnnotation(node) && replace(node, "unknown"),
  "to-primitive": (node, random) => isAnnotation(node) && replace(node, random.pick(PRIMITIVES)),
  "change-type-argument": (node, random) =>
    node.parent.typeArguments?.includes(node) &&
    replace(node, random.pick(["unknown", ...PRIMITIVES])),
  "readonly-array": (node) =>
    (ts.isArrayTypeNode(node) || ts.isTupleTypeNode(node)) &&
    replace(node, `(readonly ${node.getText()})`),
  "change-literal": (node) => {
    const literal = ts.isLiteralTypeNode(node) ? node.getText() : "";
    if (/^["']/.test(literal)) return insert(node.end - 1, "Changed");
    if (/^\d/.test(literal)) return insert(node.end, "1");
    return /^(?:true|false)$/.test(literal) && replace(node, String(literal === "false"));
  },

  "add-type-parameter": (node) => node.typeParameters && insert(node.typeParameters.pos, "Added, "),
  "remove-type-parameter": (node) => isTypeParameter(node) && inlineTypeParameter(node),
  "constrain-type-parameter": (node, random) => {
    if (!isTypeParameter(node)) return undefined;
    const bound = random.pick(["object", "string", "{}", "Record<string, unknown>"]);
    return node.constraint
      ? replace(node.constraint, `(${node.constraint.getText()}) & ${bound}`)
      : insert(node.name.end, ` extends ${bound}`);
  },
  "drop-constraint": (node) =>
    isTypeParameter(node) &&
    node.constraint && [{ start: node.name.end, end: node.constraint.end, text: "" }],
  "change-default": (node, random) =>
    node.default && replace(node.default, random.pick(["unknown", "never", ...PRIMITIVES])),
  "drop-default": (node) =>
    node.default && [{ start: (node.constraint ?? node.name).end, end: node.end, text: "" }],
  "swap-branches": (node) => ts.isConditionalTypeNode(node) && swap(node.trueType, node.falseType),
  "mapped-optional": (node) =>
    ts.isMappedTypeNode(node) &&
    (node.questionToken ? remove(node.questionToken) : insert(node.type.pos - 1, "?")),
  "mapped-readonly": (node) =>
    ts.isMappedTypeNode(node) && insert(node.typeParameter.pos - 1, "readonly "),
};

const isProperty = (node) => ts.isPropertySignature(node) || ts.isPropertyDeclaration(node);
const isMethod = (node) => ts.isMethodSignature(node) || ts.isMethodDeclaration(node);
const isMember = (node) =>
  isProperty(node) || isMethod(node) || ts.isAccessor(node) || ts.isEnumMember(node);
const isExported = (node) => modifier(node, "export") || ts.isModuleBlock(node.parent);
const isAnnotation = (node) =>
  node.parent.type === node && (ts.isFunctionLike(node.parent) || !ts.isTypeNode(node.parent));
const isTypeParameter = (node) => node.parent.typeParameters?.includes(node);

const rename = ({ name }) => name && ts.isIdentifier(name) && insert(name.end, "Renamed");

function toggle(node, word, position) {
  const present = modifier(node, word);
  return present ? remove(present) : insert(position, ` ${word} `);
}

function swapWithNext(list, node) {
  const next = list[list.indexOf(node) + 1];
  return next && swap(node, next);
}

function overloadsOf(node) {
  const siblings = node.parent.members ?? node.parent.statements;
  if (!ts.isFunctionLike(node) || !siblings) return [];
  return siblings.filter(
    (each) => each.kind === node.kind && each.name?.getText() === node.name?.getText(),
  );
}

/** Removes a type parameter, and puts its default or constraint where it was used. */
function inlineTypeParameter(node) {
  const list = node.parent.typeParameters;
  const standIn = `(${(node.default ?? node.constraint)?.getText() ?? "unknown"})`;
  const uses = nodesOf(node.parent).filter(
    (each) => ts.isTypeReferenceNode(each) && each.getText() === node.name.text,
  );
  return [
    ...(removeFrom(list, node) ?? [{ start: list.pos - 1, end: list.end + 1, text: "" }]),
    ...uses.flatMap((use) => replace(use, standIn)),
  ];
}
