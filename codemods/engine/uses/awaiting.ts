import { ts } from "../../../base/compiler/typescript.js";
import { isEsModule } from "../project/program.js";
import { isAssignment } from "../syntax/nodes.js";

/** Whether `await` is legal at a node: in the body of an async function, or at the top of an ES module. */
export function canAwait(node: ts.Node): boolean {
  const isBoundary = (each: ts.Node): boolean =>
    ts.isFunctionLike(each) ||
    ts.isParameter(each) ||
    ts.isClassElement(each) ||
    ts.isModuleBlock(each) ||
    ts.isEnumMember(each);
  const boundary = ts.findAncestor(node.parent, isBoundary);
  if (boundary) return isAsync(boundary);
  return isEsModule(node.getSourceFile());
}

export function isAsync(node: ts.Node): boolean {
  const modifiers = ts.canHaveModifiers(node) ? ts.getModifiers(node) : undefined;
  return modifiers?.some(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword) ?? false;
}

/** In `total += await next()`, the total is read before the wait and may be stale after it. */
export function updatesShared(node: ts.Node): boolean {
  const update = ts.findAncestor(node.parent, (each) => {
    if (ts.isStatement(each) || ts.isFunctionLike(each)) return "quit";
    return isAssignment(each) && each.operatorToken.kind !== ts.SyntaxKind.EqualsToken;
  });
  return update !== undefined && ts.findAncestor(update, ts.isFunctionLike) !== undefined;
}
