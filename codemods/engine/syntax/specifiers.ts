// The places where code names a module.

import { ts } from "../../../base/compiler/typescript.js";
import { calleeName, inner, textOfKey } from "./nodes.js";

const LOADERS = /^(?:require|requireActual|requireMock|importActual|importMock)$/;
const MOCKERS = /^(?:mock|doMock|unstable_mockModule|module)$/;
const OTHERS = /^(?:unmock|doUnmock|dontMock|createMockFromModule|setMock)$/;

/** The specifier of `require("lib")`, `await import("lib")` or a test runner's form of these. */
export function loadedBy(node: ts.Node): ts.StringLiteralLike | undefined {
  const call = inner(node);
  if (ts.isAwaitExpression(call)) return loadedBy(call.expression);
  if (!ts.isCallExpression(call)) return undefined;
  const [first] = call.arguments;
  const loads =
    call.expression.kind === ts.SyntaxKind.ImportKeyword || LOADERS.test(calleeName(call));
  if (!first || !ts.isStringLiteralLike(first)) return undefined;
  return loads || isMadeRequire(call.expression) ? first : undefined;
}

/** `createRequire(url)`, or a variable of the file that starts as that. */
function isMadeRequire(callee: ts.Node): boolean {
  if (ts.isCallExpression(callee)) return calleeName(callee) === "createRequire";
  if (!ts.isIdentifier(callee)) return false;
  return callee
    .getSourceFile()
    .statements.filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => [...declarationList.declarations])
    .some(
      ({ name, initializer }) =>
        textOfKey(name) === callee.text &&
        initializer !== undefined &&
        ts.isCallExpression(initializer) &&
        isMadeRequire(initializer),
    );
}

/** For the factory of `vi.mock("lib", factory)`, that specifier. */
export function mockedBy(factory: ts.Node): ts.StringLiteralLike | undefined {
  const call = factory.parent;
  if (!ts.isCallExpression(call) || call.arguments[1] !== factory) return undefined;
  const [first] = call.arguments;
  if (!first || !MOCKERS.test(calleeName(call))) return undefined;
  return ts.isStringLiteralLike(first) ? first : loadedBy(first);
}

export function isSpecifier(node: ts.Node): node is ts.StringLiteralLike {
  if (!ts.isStringLiteralLike(node)) return false;
  const { parent } = node;
  if (ts.isCallExpression(parent)) {
    const name = calleeName(parent);
    const callee = parent.expression.getText();
    const isRunner = /^(?:vi|vitest|jest|mock|t\.mock)\./.test(callee);
    const takesOne =
      loadedBy(parent) !== undefined ||
      /^(?:require|import\.meta)\.resolve$/.test(callee) ||
      (isRunner && (MOCKERS.test(name) || OTHERS.test(name)));
    return takesOne && parent.arguments[0] === node;
  }
  return (
    Reflect.get(parent, "moduleSpecifier") === node ||
    ts.isExternalModuleReference(parent) ||
    ts.isModuleDeclaration(parent) ||
    (ts.isLiteralTypeNode(parent) && ts.isImportTypeNode(parent.parent))
  );
}

export function specifierOf(type: ts.ImportTypeNode): ts.StringLiteralLike | undefined {
  const { argument } = type;
  return ts.isLiteralTypeNode(argument) && ts.isStringLiteralLike(argument.literal)
    ? argument.literal
    : undefined;
}

export function modeOf(specifier: ts.StringLiteralLike): ts.ResolutionMode {
  const { parent } = specifier;
  const requires =
    ts.isExternalModuleReference(parent) ||
    (ts.isCallExpression(parent) && calleeName(parent).startsWith("require"));
  return requires ? ts.ModuleKind.CommonJS : ts.ModuleKind.ESNext;
}
