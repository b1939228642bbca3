import { ts } from "../../base/compiler/typescript.js";
import type { LoadedVersion } from "./loaded-version.js";

/** What a file declares beyond its own exports, for everyone who loads it. */
export interface Ambient {
  /** The module that it declares or augments; nothing for a global. */
  readonly module: string | undefined;
  readonly name: ts.Identifier;
}

export function ambientDeclarations(file: ts.SourceFile): Ambient[] {
  const isScript = !ts.isExternalModule(file);
  return file.statements.flatMap((statement) => {
    if (ts.isNamespaceExportDeclaration(statement)) {
      return [{ module: undefined, name: statement.name }];
    }
    if (!isAmbientBlock(statement)) return isScript ? declared([statement], undefined) : [];
    const module = ts.isStringLiteral(statement.name) ? statement.name.text : undefined;
    const body = statementsOf(statement);
    const nestedGlobals = declared(body.filter(isAmbientBlock).flatMap(statementsOf), undefined);
    const plain = body.filter((each) => !isAmbientBlock(each));
    return [...declared(plain, module), ...nestedGlobals];
  });
}

function statementsOf({ body }: ts.ModuleDeclaration): readonly ts.Statement[] {
  return body && ts.isModuleBlock(body) ? body.statements : [];
}

function isAmbientBlock(node: ts.Node): node is ts.ModuleDeclaration {
  if (!ts.isModuleDeclaration(node)) return false;
  return ts.isStringLiteral(node.name) || Boolean(node.flags & ts.NodeFlags.GlobalAugmentation);
}

function declared(statements: readonly ts.Statement[], module: string | undefined): Ambient[] {
  const declarations = statements.flatMap((statement): readonly ts.Node[] =>
    ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement],
  );
  return declarations.flatMap((node) => {
    const name = isNamedDeclaration(node) ? node.name : undefined;
    return name && ts.isIdentifier(name) ? [{ module, name }] : [];
  });
}

export type NamedDeclaration =
  | ts.InterfaceDeclaration
  | ts.ClassDeclaration
  | ts.TypeAliasDeclaration
  | ts.EnumDeclaration
  | ts.FunctionDeclaration
  | ts.ModuleDeclaration
  | ts.VariableDeclaration;

/** A declaration that can stand at the top of a file or a namespace. */
export function isNamedDeclaration(node: ts.Node): node is NamedDeclaration {
  return (
    ts.isInterfaceDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isModuleDeclaration(node) ||
    ts.isVariableDeclaration(node)
  );
}

/** The package's files that declare something for everyone who loads them. */
export function ambientFiles(version: LoadedVersion): ts.SourceFile[] {
  const own = version.program.getSourceFiles().filter((file) => version.owns(file));
  return own.filter((file) => ambientDeclarations(file).length > 0);
}
