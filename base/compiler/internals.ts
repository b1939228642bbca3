// Every use of a part of the compiler that its public API does not declare. The compiler's version is
// pinned, and each function here has a test that fails if the part changes.

import type { Node, SourceFile } from "ts-morph";
import { ts } from "./typescript.js";

export type ResolveImport = (
  specifier: string,
  mode: ts.ResolutionMode,
) => ts.ResolvedModuleWithFailedLookupLocations;

/**
 * Lets the checker of `program` take files that were not among its roots, and returns the function
 * that admits one. A new program for each probe would resolve the package's types all over again.
 */
export function admitGuests(
  program: ts.Program,
  resolve: ResolveImport,
): (file: ts.SourceFile) => void {
  const guests = new WeakSet<ts.SourceFile>();
  const original = { getResolvedModule: Reflect.get(program, "getResolvedModule") };
  const getResolvedModule = (file: ts.SourceFile, name: string, mode: ts.ResolutionMode): unknown =>
    guests.has(file)
      ? resolve(name, mode)
      : callInternal(original, "getResolvedModule", file, name, mode);
  Object.assign(program, { getResolvedModule });
  return (file) => {
    Object.assign(file, { path: file.fileName, resolvedPath: file.fileName });
    callInternal(ts, "bindSourceFile", file, program.getCompilerOptions());
    guests.add(file);
  };
}

/** The errors of a file that `admitGuests` has let in. */
export function guestDiagnostics(checker: ts.TypeChecker, file: ts.SourceFile): ts.Diagnostic[] {
  const lists = [
    parseErrorsOf(file),
    Reflect.get(file, "bindDiagnostics"),
    callInternal(checker, "getDiagnostics", file),
  ];
  return lists
    .flat()
    .filter(isDiagnostic)
    .filter((each) => each.file === file && each.category === ts.DiagnosticCategory.Error);
}

/** The public API gives these only for a file of a program. */
export function parseErrorsOf(file: ts.SourceFile): ts.Diagnostic[] {
  return [Reflect.get(file, "parseDiagnostics")].flat().filter(isDiagnostic);
}

/** Makes a module of a file that imports and exports nothing. It must not be bound yet. */
export function markAsModule(file: ts.SourceFile): void {
  Reflect.set(file, "externalModuleIndicator", true);
}

/** Has the compiler check a file that says `@ts-nocheck`. */
export function ignoreNoCheck(file: ts.SourceFile): void {
  Reflect.set(file, "checkJsDirective", undefined);
}

/** The doc comments on the node itself. The public API adds its parents', and drops all but the last. */
export function docCommentsOf(node: ts.Node): ts.Node[] {
  const comments: unknown = Reflect.get(node, "jsDoc");
  return Array.isArray(comments) ? comments : [];
}

/**
 * The symbol of a module's file, or of an identifier that `typeToTypeNode` made. The public API gives
 * none for such an identifier, nor for a CommonJS file.
 */
export function attachedSymbolOf(node: ts.Node): ts.Symbol | undefined {
  const symbol: unknown = Reflect.get(node, "symbol");
  return isSymbol(symbol) ? symbol : undefined;
}

/** Whether writing to the property is an error, be it by a modifier, a mapped type or a getter. */
export function isReadonly(property: ts.Symbol): boolean {
  const READONLY_CHECK_FLAG = 8;
  if (Number(callInternal(ts, "getCheckFlags", property)) & READONLY_CHECK_FLAG) return true;
  if (property.flags & ts.SymbolFlags.Accessor) {
    return !(property.flags & ts.SymbolFlags.SetAccessor);
  }
  const declaration = property.valueDeclaration;
  if (!declaration) return false;
  if (ts.isEnumMember(declaration)) return true;
  if (ts.isVariableDeclaration(declaration)) {
    return Boolean(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const);
  }
  return Boolean(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly);
}

/** The parts of a conditional or mapped type that awaits its type arguments, as instantiated. */
export function deferredParts(checker: ts.TypeChecker, type: ts.Type): (ts.Type | undefined)[] {
  const fields =
    type.flags & ts.TypeFlags.Conditional
      ? ["resolvedTrueType", "resolvedFalseType", "checkType", "extendsType"]
      : ["templateType", "constraintType", "nameType"];
  const parts = (): (ts.Type | undefined)[] => fields.map((field) => typeIn(type, field));
  // The compiler works these out only when it needs them, and printing the type makes it need them.
  if (parts().slice(0, 2).includes(undefined)) printOutline(checker, type);
  return parts();
}

/** Whether a mapped type awaits its type arguments. Only then is it printed with its definition. */
export function isOpenMapping(checker: ts.TypeChecker, type: ts.Type): boolean {
  const kind = printOutline(checker, type);
  return kind === ts.SyntaxKind.MappedType || kind === ts.SyntaxKind.ConditionalType;
}

/** Prints a type with no room for members, each of which the compiler would have to work out. */
function printOutline(checker: ts.TypeChecker, type: ts.Type): unknown {
  const { InTypeAlias, IgnoreErrors, UseAliasDefinedOutsideCurrentScope } = ts.NodeBuilderFlags;
  const flags = InTypeAlias | IgnoreErrors | UseAliasDefinedOutsideCurrentScope;
  const [none, maximumLength] = [undefined, -1];
  const node = callInternal(
    checker,
    "typeToTypeNode",
    type,
    none,
    flags,
    none,
    none,
    maximumLength,
  );
  return Reflect.get(Object(node), "kind");
}

/** The type that a union was written as, such as `keyof T`. */
export function originOf(union: ts.Type): ts.Type | undefined {
  return typeIn(union, "origin");
}

/** The `K` of a mapped type `{ [P in K]: V }`, once its members are resolved. */
export function mappedKeysOf(type: ts.Type): ts.Type | undefined {
  return typeIn(type, "constraintType");
}

/** The type that the place of an expression expects, with nothing inferred from the expression. */
export function declaredContextualType(
  node: ts.Expression,
  checker: ts.TypeChecker,
): ts.Type | undefined {
  const IGNORE_NODE_INFERENCES = 4;
  const type = callInternal(checker, "getContextualType", node, IGNORE_NODE_INFERENCES);
  return isType(type) ? type : undefined;
}

/** The `paths` of a parsed config, with the folder that they start from where it has no `baseUrl`. */
export function pathMappingOf({
  paths,
  baseUrl,
  pathsBasePath,
}: ts.CompilerOptions): ts.CompilerOptions {
  return { paths, baseUrl, pathsBasePath };
}

/** Gives the nodes of a program their ts-morph wrappers. */
export interface WrapperFactory {
  getSourceFile(file: ts.SourceFile, options: { markInProject: boolean }): SourceFile;
  getNodeFromCompilerNode(node: ts.Node, file: SourceFile): Node;
}

/** The factory that made a wrapper. ts-morph's public `createWrappedNode` has a new one each time. */
export function wrapperFactoryOf(wrapper: object): WrapperFactory {
  const { compilerFactory }: { compilerFactory: WrapperFactory } = Reflect.get(wrapper, "_context");
  return compilerFactory;
}

function callInternal(owner: object, name: string, ...args: unknown[]): unknown {
  const method: unknown = Reflect.get(owner, name);
  if (typeof method !== "function") throw new Error(`The compiler no longer has ${name}`);
  return Reflect.apply(method, owner, args);
}

function typeIn(owner: ts.Type, field: string): ts.Type | undefined {
  const value: unknown = Reflect.get(owner, field);
  return isType(value) ? value : undefined;
}

function isType(value: unknown): value is ts.Type {
  return typeof value === "object" && value !== null && "isUnion" in value;
}

function isSymbol(value: unknown): value is ts.Symbol {
  return typeof value === "object" && value !== null && "escapedName" in value;
}

function isDiagnostic(value: unknown): value is ts.Diagnostic {
  return typeof value === "object" && value !== null && "messageText" in value;
}
