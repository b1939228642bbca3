// The few parts of the compiler that its public API does not declare. Its version is pinned, each
// part is tested for before use, and every witness is compiled again without any of them.

import { ts } from "./typescript.js";

function callInternal(owner: object, name: string, ...args: unknown[]): unknown {
  const method: unknown = Reflect.get(owner, name);
  if (typeof method !== "function") throw new Error(`The compiler no longer has ${name}`);
  return Reflect.apply(method, owner, args);
}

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

export function guestDiagnostics(checker: ts.TypeChecker, file: ts.SourceFile): ts.Diagnostic[] {
  const lists = [
    Reflect.get(file, "parseDiagnostics"),
    Reflect.get(file, "bindDiagnostics"),
    callInternal(checker, "getDiagnostics", file),
  ];
  const isError = (value: unknown): value is ts.Diagnostic =>
    typeof value === "object" &&
    value !== null &&
    Reflect.get(value, "file") === file &&
    Reflect.get(value, "category") === ts.DiagnosticCategory.Error;
  return lists.flat().filter(isError);
}

/** The symbol that an identifier from `typeToTypeNode` stands for. */
export function symbolOfSynthesized(node: ts.Node): ts.Symbol | undefined {
  const symbol: unknown = Reflect.get(node, "symbol");
  const isSymbol = (value: unknown): value is ts.Symbol =>
    typeof value === "object" && value !== null && "escapedName" in value;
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

function asType(value: unknown): ts.Type | undefined {
  const isType = (each: unknown): each is ts.Type =>
    typeof each === "object" && each !== null && "flags" in each;
  return isType(value) ? value : undefined;
}

/** The parts of a conditional or mapped type that awaits its type arguments, as instantiated. */
export function deferredParts(checker: ts.TypeChecker, type: ts.Type): (ts.Type | undefined)[] {
  const fields =
    type.flags & ts.TypeFlags.Conditional
      ? ["resolvedTrueType", "resolvedFalseType", "checkType", "extendsType"]
      : ["templateType", "constraintType", "nameType"];
  const parts = (): (ts.Type | undefined)[] =>
    fields.map((field) => asType(Reflect.get(type, field)));
  // The compiler works these out only when it needs them, and printing the type makes it need them.
  if (parts().slice(0, 2).includes(undefined)) {
    checker.typeToTypeNode(
      type,
      undefined,
      ts.NodeBuilderFlags.InTypeAlias | ts.NodeBuilderFlags.IgnoreErrors,
    );
  }
  return parts();
}
