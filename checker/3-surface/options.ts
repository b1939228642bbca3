// Tells what consumers write for the API to use, and so have no reason to read back: options and callbacks.

import { ts } from "../../base/compiler/typescript.js";
import { isHandlerName } from "./buildable.js";
import { isCallable, partsOf } from "./types.js";

const OPTIONS_TYPE =
  /(?:Options?|Opts|Config|Configuration|Settings|Props|Attributes|Hooks|Handlers|Callbacks|Init|Overrides)(?:Base|\$?\d+)?$/;
const OPTIONS_PARAMETER =
  /^_?(?:opts|options|config|settings|props|init)$|(?:Options|Opts|Config)$/;

/** What the package makes of its options is its own output. */
const DERIVED = /^(?:Resolved|Normalized|Parsed|Final)/;

export function isOptionsName(name: string): boolean {
  return OPTIONS_TYPE.test(name) && !DERIVED.test(name);
}

/** Whether the reference is the type of a parameter that is named like options, or a `Partial` of it. */
export function isOptionsParameter(reference: ts.Node, name: string): boolean {
  const { parent } = reference;
  if (ts.isParameter(parent)) {
    return OPTIONS_PARAMETER.test(parent.name.getText()) && !DERIVED.test(name);
  }
  const isWrapper =
    ts.isTypeReferenceNode(parent) && /^(?:Partial|Readonly)$/.test(parent.typeName.getText());
  return isWrapper && isOptionsParameter(parent, name);
}

/**
 * Whether the reference says what a function makes, or what a hook is handed. A getter, and a function
 * that takes the same type, give consumers back what they gave.
 */
export function isMadeByApi(reference: ts.Node, name: string): boolean {
  const holder = ts.findAncestor(
    reference,
    (node) => !ts.isTypeNode(node) || ts.isFunctionLike(node) || ts.isTypeLiteralNode(node),
  );
  if (!holder) return false;
  if (ts.isParameter(holder) || ts.isVariableDeclaration(holder)) return true;
  if (!ts.isFunctionDeclaration(holder) || /^get[A-Z]/.test(holder.name?.text ?? "")) return false;
  return !holder.parameters.some((each) =>
    each
      .getText()
      .match(/[\w$]+/g)
      ?.includes(name),
  );
}

export function takesOptions({ name, type }: ts.ParameterDeclaration): boolean {
  const typeName = type && ts.isTypeReferenceNode(type) ? type.typeName.getText() : "";
  return OPTIONS_PARAMETER.test(name.getText()) || isOptionsName(typeName);
}

/** The name of the function type that the signature makes up. */
export function functionTypeOf(signature: ts.SignatureDeclaration): ts.Identifier | undefined {
  const { parent } = signature;
  if (ts.isTypeAliasDeclaration(parent)) return parent.name;
  const isWhole = ts.isInterfaceDeclaration(parent) && parent.members.length === 1;
  return isWhole && ts.isCallSignatureDeclaration(signature) ? parent.name : undefined;
}

/** Whether the member is a place for a function that consumers may supply, or for a list of them. */
export function holdsCallback(checker: ts.TypeChecker, member: ts.TypeElement): boolean {
  const isProperty = ts.isPropertySignature(member);
  if (!isProperty) return ts.isMethodSignature(member) && member.questionToken !== undefined;
  const isOffered = member.questionToken !== undefined || isHandlerName(member.name.getText());
  const mayBeList = /\[\]|Array</.test(member.type?.getText() ?? "");
  if (!isOffered && !mayBeList) return false;
  return partsOf(checker.getTypeAtLocation(member)).some((part) => {
    const item = checker.isArrayType(part) ? part.getNumberIndexType() : undefined;
    return item ? isCallable(item) : isOffered && isCallable(part);
  });
}

/** The interface or alias that declares the member, itself or in an object type that it holds. */
export function declarerOf(member: ts.Node): ts.Identifier | undefined {
  const owner = ts.findAncestor(
    member.parent,
    (node) => ts.isStatement(node) || ts.isFunctionLike(node),
  );
  const isNamed = owner && (ts.isInterfaceDeclaration(owner) || ts.isTypeAliasDeclaration(owner));
  return isNamed ? owner.name : undefined;
}
