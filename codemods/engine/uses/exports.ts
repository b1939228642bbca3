import { ts } from "../../../base/compiler/typescript.js";
import type { ExportTarget } from "../library/library.js";
import { exportedAs, localNameOf } from "../syntax/bindings.js";
import { isReference } from "../syntax/nodes.js";
import { type Token, occurrences } from "../syntax/occurrences.js";
import { detourAt } from "./detours.js";
import { isAugmentation, lookUp } from "./modules.js";
import { referencesTo } from "./scope.js";
import type { Codebase, Use } from "./use.js";

/** Every use of an export, also under the names that the project passes it on by. */
export function usesOfExport(target: ExportTarget, code: Codebase): Use[] {
  const uses: Use[] = [];
  const names = new Set([target.name]);
  const { checker, library } = code;
  for (const name of names) {
    for (const token of code.files.flatMap((file) => tokensFor(name, file))) {
      const found = lookUp(token, code) ?? detourAt(token, target, code);
      if (!found) continue;
      const { symbol, ...place } = found;
      if (!symbol || !target.symbols.has(library.resolved(symbol))) continue;
      const isIndirect =
        symbol.declarations?.some((each) => code.isOwn(each)) === true &&
        !target.symbols.has(symbol);
      // The package may export the same thing under a second name, which the rule is not about.
      if (!isIndirect && name !== target.name) continue;
      uses.push({ ...place, token, isIndirect });
      const { node } = place;
      if (ts.isExportSpecifier(node)) names.add(node.name.text);
      const local = place.form === "binding" ? localNameOf(node) : undefined;
      for (const reference of local ? referencesTo(local, checker) : []) {
        uses.push({ form: "reference", token: reference, node: reference, isIndirect: true });
        const exported = exportedAs(reference);
        if (exported !== undefined) names.add(exported);
      }
    }
  }
  return uses;
}

function tokensFor(name: string, file: ts.SourceFile): Token[] {
  const spelled = occurrences(file, name).filter(
    (token) =>
      !ts.isImportClause(token.parent) &&
      (!isReference(token) ||
        ts.isShorthandPropertyAssignment(token.parent) ||
        ts.findAncestor(token, isAugmentation) !== undefined),
  );
  if (name !== "default") return spelled;
  const defaults = file.statements.flatMap((statement) =>
    ts.isImportDeclaration(statement) ? (statement.importClause?.name ?? []) : [],
  );
  return [...defaults, ...spelled];
}
