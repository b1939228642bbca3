// The project's own modules that pass the package on with `export *`.

import { ts } from "../../../base/compiler/typescript.js";
import { insertion } from "../edits/edit.js";
import { indentAt, restring, styleOf } from "../edits/style.js";
import type { ExportTarget } from "../library/library.js";
import type { TypedContext } from "../rules/typed-context.js";
import { moduleOf } from "../uses/modules.js";
import type { Use } from "../uses/use.js";

export interface Barrel {
  /** The module that a use takes the export from. */
  readonly module: ts.Symbol;
  /** The `export *` by which the export enters the project. */
  readonly star: ts.ExportDeclaration;
}

export function barrelsOf(
  target: ExportTarget,
  uses: readonly Use[],
  context: TypedContext,
): Barrel[] {
  const modules = new Set(uses.flatMap(({ module }) => module ?? []));
  return [...modules].flatMap((module) => {
    const star = findStar(module, target.name, context, new Set());
    return star ? { module, star } : [];
  });
}

function findStar(
  module: ts.Symbol,
  name: string,
  context: TypedContext,
  seen: Set<ts.Symbol>,
): ts.ExportDeclaration | undefined {
  const file = module.valueDeclaration;
  if (!file || !ts.isSourceFile(file) || !context.isOwn(file) || seen.has(module)) return undefined;
  for (const { star, module: source } of starsIn(file, context)) {
    if (!context.library.exportOf(source, name)) continue;
    const isOutside =
      source.valueDeclaration !== undefined && !context.isOwn(source.valueDeclaration);
    return isOutside ? star : findStar(source, name, context, seen.add(module));
  }
  return undefined;
}

/** Each `export *` of a file, with the module that it passes on. */
function starsIn(file: ts.SourceFile, context: TypedContext): Barrel[] {
  return file.statements.filter(ts.isExportDeclaration).flatMap((star) => {
    const { exportClause, moduleSpecifier } = star;
    const module = !exportClause && moduleSpecifier && moduleOf(moduleSpecifier, context);
    return module ? { star, module } : [];
  });
}

/** A name that two `export *` offer is lost. So the one that had `to` first gets it by name. */
export function keepRivals(
  target: ExportTarget,
  to: string,
  rule: string,
  context: TypedContext,
): void {
  const { library, checker } = context;
  const gains = ({ module }: Barrel): boolean => {
    const symbol = library.exportOf(module, target.name);
    if (!symbol || !target.symbols.has(library.resolved(symbol))) return false;
    const isOwn = module.valueDeclaration !== undefined && context.isOwn(module.valueDeclaration);
    const passesOn = !isOwn || findStar(module, target.name, context, new Set()) !== undefined;
    return passesOn && !library.exportOf(module, to);
  };
  for (const file of context.files.filter(hasTwoStars)) {
    const stars = starsIn(file, context);
    const holder = stars.some(gains) && stars.find(({ module }) => library.exportOf(module, to));
    const rival = holder && library.exportOf(holder.module, to);
    if (!holder || !rival || rival.declarations?.some((each) => library.declares(each))) continue;
    const isNamed = checker
      .getSymbolAtLocation(file)
      ?.exports?.has(ts.escapeLeadingUnderscores(to));
    const isType = !(library.resolved(rival).flags & ts.SymbolFlags.Value);
    if (!isNamed) reExport(holder.star, { name: to, as: to, isType }, rule, context);
  }
}

function hasTwoStars({ statements }: ts.SourceFile): boolean {
  return statements.filter((each) => ts.isExportDeclaration(each) && !each.exportClause).length > 1;
}

export interface Offer {
  readonly name: string;
  readonly as: string;
  readonly module?: string;
  readonly isType?: boolean;
}

/** Adds a named export below an `export *`, once. */
export function reExport(
  star: ts.ExportDeclaration,
  offer: Offer,
  rule: string,
  context: TypedContext,
): void {
  const { moduleSpecifier: source } = star;
  if (!source || !ts.isStringLiteralLike(source)) return;
  const file = star.getSourceFile();
  const { newline, semicolon } = styleOf(file);
  const item = offer.name === offer.as ? offer.name : `${offer.name} as ${offer.as}`;
  const from = restring(source, offer.module ?? context.relocate(source.text));
  const keyword = offer.isType || star.isTypeOnly ? "export type" : "export";
  const line = `${newline}${indentAt(file.text, star.getStart())}${keyword} { ${item} } from ${from}${semicolon}`;
  const { edits } = context.editsOf(star, rule);
  if (!edits.some(({ parts }) => parts[0] === line)) edits.push(insertion(star.end, rule, line));
}
