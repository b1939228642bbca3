import { ts } from "../../base/compiler/typescript.js";
import { listed } from "../../base/lists.js";
import { isEsModule } from "../3-surface/bindings.js";
import type { Export } from "../3-surface/exports.js";
import { NEW_MODULE_BUILD, type RawFinding } from "../raw-finding.js";
import { severityOf } from "../rules/catalog.js";

/**
 * The default import of CommonJS is the whole module. Where an ES module takes its place, every name
 * goes from that import at once, by one cause.
 */
export function foldDefaultImports(
  findings: readonly RawFinding[],
  exports: readonly Export[],
): RawFinding[] {
  const rest = new Set(findings);
  const causes = exports.filter(stopsBeingModule).flatMap(({ request, new: next }) => {
    const effects = findings.filter(
      ({ entry, symbol, severity, waived }) =>
        entry === request.entry &&
        /^default(?:$|\.[^.]+$)/.test(symbol) &&
        severity === "breaking" &&
        !waived,
    );
    const isValue = ({ candidate }: RawFinding): boolean => !/^let /m.test(candidate?.code ?? "");
    const best = effects.find(isValue) ?? effects[0];
    if (!best) return [];
    for (const effect of effects) rest.delete(effect);
    const names = effects.map(({ symbol }) => symbol.replace(/^default\./, ""));
    const loss = next ? `and lacks ${listed(names, 3)}` : "and there is none in its place";
    const rule = "default-import-lost";
    return {
      ...best,
      rule,
      severity: severityOf(rule),
      symbol: "default",
      message: `The default import is no longer \`module.exports\`, ${loss}`,
      before: null,
      after: null,
      outcome: "",
      causes: [NEW_MODULE_BUILD],
      effects,
    } satisfies RawFinding;
  });
  return [...causes, ...rest];
}

function stopsBeingModule({ path, old, new: next }: Export): boolean {
  const isModule = (symbol: ts.Symbol | undefined): boolean =>
    symbol?.declarations?.some(ts.isSourceFile) ?? false;
  // `export * as default` writes out what CommonJS gives by itself.
  const isImplied = old !== undefined && isModule(old.symbol) && !isEsModule(old.symbol);
  return path.join() === "default" && isImplied && !isModule(next?.symbol);
}
