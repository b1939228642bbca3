import { ts } from "../../../base/compiler/typescript.js";
import { groupBy, listed } from "../../../base/lists.js";
import { type Ambient, ambientDeclarations, ambientFiles } from "../../3-surface/ambient.js";
import { type Export, nameOf } from "../../3-surface/exports.js";
import type { LoadedVersion } from "../../3-surface/loaded-version.js";
import { typeParametersOf } from "../../3-surface/signatures.js";
import { isInsideExempt } from "../../3-surface/tags.js";
import { plainName } from "../../4-changes/declarations.js";
import { nameOfReference } from "../../4-changes/syntax.js";
import { mapPair, whole } from "../../pair.js";
import { type Candidate, type RawFinding, rawFinding } from "../../raw-finding.js";
import { displayPath, excerpt, locate } from "../locate.js";
import type { Compared, ConsumerCheck } from "./check.js";
import { proved } from "./proofs.js";
import { placeOf, requestLoading } from "./reach.js";

export const checkAugmentations: ConsumerCheck = (compared) => {
  const isTold = (found: Export): boolean =>
    compared.findings.some(
      ({ symbol, severity }) => symbol === nameOf(found) && severity === "breaking",
    );
  const closed = compared.context.surface.exports.flatMap((found) => {
    const finding = closedInterface(compared, found);
    return finding && !isTold(found) ? finding : [];
  });
  const unused = compared.context.surface.exports.flatMap(
    (found) => unusedInterface(compared, found) ?? [],
  );
  return { findings: [...proved(compared, closed), ...unused, ...movedBlocks(compared)] };
};

/** What consumers add to it still compiles, and no longer has any effect. */
function unusedInterface(
  { context: { versions } }: Compared,
  found: Export,
): RawFinding | undefined {
  const symbols = whole(mapPair(found, (binding) => binding?.symbol));
  const node = symbols?.new.declarations?.find(ts.isInterfaceDeclaration);
  if (!symbols || !node || !versions.new.owns(node)) return undefined;
  if (
    !isEmptyInterface(versions.old, symbols.old) ||
    !isEmptyInterface(versions.new, symbols.new)
  ) {
    return undefined;
  }
  if (isUsed(versions.new, symbols.new) || !isUsed(versions.old, symbols.old)) return undefined;
  const message = `${nameOf(found)} is no longer used by any declaration, so what code adds to it has no effect`;
  return rawFinding("augmentation-moved", message, locate(versions.new, node), {
    entry: found.request.entry,
    symbol: nameOf(found),
    waived: found.exempt.old ? "exempt" : null,
    outcome: "unused",
  });
}

function isUsed(version: LoadedVersion, symbol: ts.Symbol): boolean {
  const visit = (node: ts.Node): boolean => {
    const name = nameOfReference(node);
    return (
      (name !== undefined && version.symbolAt(name) === symbol) ||
      (ts.forEachChild(node, visit) ?? false)
    );
  };
  const files = version.program.getSourceFiles().filter((file) => version.declares(file));
  return files.some((file) => file.text.includes(plainName(symbol)) && visit(file));
}

/** An interface with no members is there to be given some. */
function closedInterface(
  { context: { versions } }: Compared,
  found: Export,
): RawFinding | undefined {
  const bindings = whole(found);
  if (!bindings?.new.type || !isEmptyInterface(versions.old, bindings.old.symbol)) return undefined;
  const parameters = mapPair(bindings, ({ symbol }) =>
    typeParametersOf(symbol).map(({ name }) => name.text),
  );
  const merges = bindings.new.symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class);
  if (merges && parameters.old.join() === parameters.new.join()) return undefined;
  const nodes = whole(mapPair(bindings, ({ symbol }) => symbol.declarations?.[0]));
  if (!nodes) return undefined;
  const change = merges ? "has other type parameters" : "is no longer an interface";
  const message = `${nameOf(found)} ${change}, so code that adds members to it fails`;
  const location = versions.new.owns(nodes.new)
    ? locate(versions.new, nodes.new)
    : locate(versions.old, nodes.old);
  return rawFinding("augmentation-closed", message, location, {
    entry: found.request.entry,
    symbol: nameOf(found),
    waived: found.exempt.old ? "exempt" : null,
    before: excerpt(nodes.old),
    after: excerpt(nodes.new),
    outcome: merges ? parameters.new.join() : "alias",
    candidate: augmenting(found, parameters.old),
  });
}

function isEmptyInterface({ checker }: LoadedVersion, symbol: ts.Symbol): boolean {
  const nodes = (symbol.declarations ?? []).filter(ts.isInterfaceDeclaration);
  if (nodes.length === 0 || symbol.flags & ts.SymbolFlags.Class) return false;
  if (nodes.some(({ members }) => members.length > 0)) return false;
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  return type.getProperties().length + type.getCallSignatures().length === 0;
}

function augmenting(
  { request, via, path, setup }: Export,
  parameters: readonly string[],
): Candidate {
  const { specifier, mode } = request;
  const specifiers = [...new Set([setup ?? specifier, specifier])];
  const list = parameters.length > 0 ? `<${parameters.join(", ")}>` : "";
  const body = path
    .slice(0, -1)
    .reduceRight(
      (lines, name) => [`namespace ${name} {`, ...lines.map(indented), "}"],
      [`interface ${path.at(-1)}${list} {`, indented("added: string;"), "}"],
    );
  const target = via === "global" ? "global" : `module ${JSON.stringify(specifier)}`;
  const imports = specifiers.map((each) => `import ${JSON.stringify(each)};`);
  const code = [...imports, "", `declare ${target} {`, ...body.map(indented), "}", ""].join("\n");
  return { code, mode, specifiers };
}

function indented(line: string): string {
  return `  ${line}`;
}

/** A name that the package adds to another module. */
interface Addition extends Ambient {
  /** The module's file or name. Empty for the package's own files, which may move freely. */
  readonly target: string;
}

function movedBlocks(compared: Compared): RawFinding[] {
  const { versions, exempt } = compared.context;
  const additions = mapPair(versions, additionsOf);
  const only = mapPair(additions, (own, age) =>
    own.filter(
      (each) => !additions[age === "old" ? "new" : "old"].some((other) => isSame(each, other)),
    ),
  );
  const moves = only.old.flatMap((old) => {
    const next = only.new.find(({ name }) => name.text === old.name.text);
    return next ? { old, new: next } : [];
  });
  return groupBy(moves, (move) => `${move.old.module} ${move.new.module}`).flatMap((group) => {
    const [first] = group;
    const request = first && requestLoading(compared, first.new.name.getSourceFile().fileName);
    if (!first || !request) return [];
    const names = listed([...new Set(group.map(({ old }) => old.name.text))]);
    const message = `The package now augments ${names} in \`${first.new.module}\`, and no longer in \`${first.old.module}\``;
    const isExempt = group.every(({ old }) => isInsideExempt(old.name, exempt));
    return rawFinding("augmentation-moved", message, locate(versions.new, first.new.name), {
      ...placeOf(compared, request),
      ...(isExempt && { waived: "exempt" }),
      symbol: first.old.name.text,
      outcome: first.new.module,
    });
  });
}

function isSame(one: Addition, other: Addition): boolean {
  return (
    one.name.text === other.name.text &&
    (one.module === other.module || one.target === other.target)
  );
}

function additionsOf(version: LoadedVersion): Addition[] {
  const { project } = version;
  return ambientFiles(version)
    .filter(ts.isExternalModule)
    .flatMap((file) =>
      ambientDeclarations(file).flatMap(({ module, name }) => {
        if (module === undefined) return [];
        const imports = project.imports.get(file.fileName) ?? [];
        const resolved = imports.find(({ literal }) => literal.text === module)?.target;
        const target = resolved ? displayPath(version, resolved) : module.replace(/^node:/, "");
        return { module, name, target: project.relative(resolved ?? "") ? "" : target };
      }),
    );
}
