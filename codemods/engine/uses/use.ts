import type { ts } from "../../../base/compiler/typescript.js";
import type { Library } from "../library/library.js";
import type { Token } from "../syntax/occurrences.js";

/** A program to search. */
export interface Codebase {
  readonly checker: ts.TypeChecker;
  readonly library: Library;
  /** The project's own files that were loaded and that parse. */
  readonly files: readonly ts.SourceFile[];
  isOwn(node: ts.Node): boolean;
  /** The type of an expression that may hold a module, where the syntax does not tell. */
  typeOfModule(node: ts.Node): ts.Type | undefined;
  /** The types that a literal is expected to have, if one may be that of a module. */
  typesExpectedOf(literal: ts.ObjectLiteralExpression): ts.Type[];
  /** The type that a string is a key of, if that may be a module. */
  typeKeyedBy(token: ts.StringLiteralLike): ts.Type | undefined;
}

/** One place where code names an export or a member. */
export interface Use {
  /**
   * - `binding`: an import, a re-export or a destructuring.
   * - `reference`: a later mention of the name that such a binding declares.
   * - `access`: `owner.name`, in an expression or a type.
   * - `key`: a key of an object literal, or a JSX prop.
   * - `declaration`: a member that overrides or implements it.
   * - `string`: its name as a string, as in `spyOn` or `Pick`.
   */
  readonly form: "binding" | "reference" | "access" | "key" | "declaration" | "string";
  readonly token: Token;
  /** The expression or declaration that the token is the name in. */
  readonly node: ts.Node;
  /** Why this may be something else, if it may. */
  readonly uncertainty?: string | undefined;
  /** The name is one that the project chose, in an alias or a re-export of its own. */
  readonly isIndirect?: boolean;
  /** For an export: the module that it is taken from here. */
  readonly module?: ts.Symbol | undefined;
}
