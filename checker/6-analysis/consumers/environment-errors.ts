import { isBuiltin } from "node:module";
import { ts } from "../../../base/compiler/typescript.js";
import { packageOf } from "../../../base/packages/names.js";
import type { Import } from "../../3-surface/consumer-project.js";
import type { LoadedVersion } from "../../3-surface/loaded-version.js";

/** An error inside a declaration file. */
export interface FileError {
  readonly code: number;
  /** Its first sentence. */
  readonly text: string;
  readonly file: ts.SourceFile;
  readonly node: ts.Node;
}

/** `import-unresolved` tells of these. */
const UNRESOLVED = [2307, 2732, 2792, 2834, 2835, 2882, 7016];
/** "Do you need to install type definitions", "… to change your target library", and the like. */
const ADVICE = [2580, 2581, 2582, 2583, 2584, 2591, 2592, 2593, 2726, 2727, 2867, 2868];
/** Limits of the compiler, which depend on what it has worked out before. */
const LIMITS = [2321, 2589, 2590, 2859];
/** A package that `declare module` or `reference types` names is not there. */
const ABSENT = [2664, 2665, 2688];
const UNKNOWN_GLOBAL = [2304, 2503, 2552, 2833];
const UNKNOWN_EXPORT = [2305, 2614, 2694, 2724];

/** Globals that a consumer's own setup declares, with no import. */
const HOST_GLOBAL = /^(?:JSX|React|Deno|Bun|NodeJS|Cloudflare|chrome|browser|jest|Cypress)$/;

/** Whether the error may be due to what is installed here, and so prove nothing about consumers. */
export function comesFromEnvironment(version: LoadedVersion, error: FileError): boolean {
  const { code, text, file, node } = error;
  if ([...UNRESOLVED, ...ADVICE, ...LIMITS].includes(code)) return true;
  if (ABSENT.includes(code)) return isListed(version, /'([^']*)'/.exec(text)?.[1] ?? "");
  if (UNKNOWN_GLOBAL.includes(code)) {
    return (
      HOST_GLOBAL.test(node.getText()) ||
      missingBehind(version, file).some(({ literal }) => !literal.text.startsWith("."))
    );
  }
  if (UNKNOWN_EXPORT.includes(code) && missingBehind(version, file).some(passesNamesOn)) {
    return true;
  }
  return subjectsOf(node).some((subject) => restsOnEnvironment(version, subject));
}

function isListed({ project: { subject } }: LoadedVersion, specifier: string): boolean {
  const { peers, dependencies } = subject.manifest;
  const name = packageOf(specifier) ?? "";
  return (
    isBuiltin(specifier) ||
    [name, `@types/${name}`].some((each) => each in peers || each in dependencies)
  );
}

function missingBehind({ project, checker }: LoadedVersion, file: ts.SourceFile): Import[] {
  return [...project.reachedFrom(file.fileName)]
    .flatMap((each) => project.imports.get(each) ?? [])
    .filter(({ target, literal }) => !target && !checker.getSymbolAtLocation(literal));
}

function passesNamesOn({ literal }: Import): boolean {
  return ts.isExportDeclaration(literal.parent);
}

/** The code that an error is about: the member or statement that it lies in, and what that extends. */
function subjectsOf(node: ts.Node): ts.Node[] {
  const owner = ts.findAncestor(
    node,
    (each) => ts.isClassLike(each) || ts.isInterfaceDeclaration(each),
  );
  const reference = ts.findAncestor(
    node,
    (each) => ts.isTypeNode(each) || ts.isImportDeclaration(each) || ts.isExportDeclaration(each),
  );
  return reference
    ? [reference, ...(ts.isTypeReferenceNode(reference.parent) ? [reference.parent] : [])]
    : [...(owner?.heritageClauses ?? [])];
}

/** Whether it names something that does not resolve, or that `@types/node` declares. */
function restsOnEnvironment(version: LoadedVersion, node: ts.Node): boolean {
  if (ts.isStringLiteral(node) && isBuiltin(node.text)) return true;
  if (!ts.isIdentifier(node)) {
    return ts.forEachChild(node, (child) => restsOnEnvironment(version, child)) ?? false;
  }
  const symbol = version.checker.getSymbolAtLocation(node);
  const declarations = version.resolve(symbol)?.declarations;
  if (!declarations) {
    return (symbol?.declarations ?? []).some((each) => isUnresolvedImport(version, each));
  }
  const { nodeTypes } = version.project.environment;
  return declarations.every((each) => each.getSourceFile().fileName.startsWith(`${nodeTypes}/`));
}

function isUnresolvedImport({ checker }: LoadedVersion, declaration: ts.Node): boolean {
  const specifier = ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier;
  return specifier !== undefined && !checker.getSymbolAtLocation(specifier);
}
