import { isStandard } from "../../../base/compiler/standard-library.js";
import { ts } from "../../../base/compiler/typescript.js";
import { isNamedDeclaration } from "../../3-surface/ambient.js";
import type { LoadedVersion } from "../../3-surface/loaded-version.js";
import { type Pair, mapPair } from "../../pair.js";
import { displayPath } from "../locate.js";

/**
 * The new version's declaration files that may have gained an error, the likeliest first: those
 * that were edited, those that import one, and those that mention a name whose declaration changed.
 */
export function affectedFiles(versions: Pair<LoadedVersion>): ts.SourceFile[] {
  const files = mapPair(versions, filesByPath);
  const differing = mapPair(files, (own, age) => {
    const others = files[age === "old" ? "new" : "old"];
    return [...own].flatMap(([name, file]) => (isSame(file, others.get(name)) ? [] : file));
  });
  const own = [...files.new.values()].filter(
    (file) => file.isDeclarationFile && versions.new.owns(file),
  );
  const names = withHeirs(changedNames(differing), own);
  const importers = importersOf(differing.new, own, versions.new);
  const users = own.filter(
    (file) => names.size > 0 && file.text.match(WORD)?.some((word) => names.has(word)),
  );
  const edited = new Set(differing.new);
  return [...new Set([...own.filter((file) => edited.has(file)), ...importers, ...users])];
}

const WORD = /[\p{L}_$][\p{L}\p{N}_$]*/gu;

export function filesByPath(version: LoadedVersion): Map<string, ts.SourceFile> {
  const files = version.program.getSourceFiles().filter((file) => !isStandard(file));
  return new Map(files.map((file) => [displayPath(version, file.fileName), file]));
}

function isSame(file: ts.SourceFile, other: ts.SourceFile | undefined): boolean {
  return file.text === other?.text && file.impliedNodeFormat === other.impliedNodeFormat;
}

function changedNames(files: Pair<readonly ts.SourceFile[]>): Set<string> {
  const texts = mapPair(
    files,
    (own) =>
      new Map(own.flatMap(namedIn).map(({ name, node }) => [`${name} ${node.getText()}`, name])),
  );
  const changed = [...texts.old, ...texts.new].filter(
    ([text]) => texts.old.has(text) !== texts.new.has(text),
  );
  return new Set(changed.map(([, name]) => name));
}

function namedIn(parent: ts.Node): { name: string; node: ts.Node }[] {
  const found: { name: string; node: ts.Node }[] = [];
  const visit = (node: ts.Node): void => {
    const isNamed =
      !ts.isModuleDeclaration(node) && (isNamedDeclaration(node) || ts.isExportSpecifier(node));
    if (!isNamed) ts.forEachChild(node, visit);
    else if (node.name && ts.isIdentifier(node.name)) found.push({ name: node.name.text, node });
  };
  visit(parent);
  return found;
}

/** A member of a base type can clash with one that is declared several steps below it. */
function withHeirs(changed: ReadonlySet<string>, files: readonly ts.SourceFile[]): Set<string> {
  const heirs = new Map<string, string[]>();
  for (const { name, node } of changed.size > 0 ? files.flatMap(namedIn) : []) {
    const clauses =
      ts.isClassLike(node) || ts.isInterfaceDeclaration(node) ? node.heritageClauses : undefined;
    for (const base of clauses?.flatMap((clause) => clause.getText().match(WORD) ?? []) ?? []) {
      heirs.set(base, [...(heirs.get(base) ?? []), name]);
    }
  }
  const names = new Set(changed);
  for (const name of names) for (const heir of heirs.get(name) ?? []) names.add(heir);
  return names;
}

function importersOf(
  edited: readonly ts.SourceFile[],
  files: readonly ts.SourceFile[],
  { project }: LoadedVersion,
): ts.SourceFile[] {
  const names = new Set(edited.map((file) => file.fileName));
  return files.filter((file) =>
    project.imports.get(file.fileName)?.some(({ target }) => names.has(target ?? "")),
  );
}
