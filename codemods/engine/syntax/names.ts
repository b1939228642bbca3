import { ts } from "../../../base/compiler/typescript.js";

export const NAME: RegExp = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

export function canDeclare(name: string): boolean {
  const scanner = ts.createScanner(ts.ScriptTarget.ESNext, false, undefined, name);
  const kind = scanner.scan();
  const isReserved =
    kind >= ts.SyntaxKind.FirstReservedWord && kind <= ts.SyntaxKind.LastFutureReservedWord;
  return NAME.test(name) && !isReserved && !["await", "eval", "arguments"].includes(name);
}
