// Where the project's code meets what changed between two versions, or what may change at any time.

import { ts } from "../../base/compiler/typescript.js";
import { formatByExtension, shortestSpecifier } from "../../base/files/extensions.js";
import { importName, packageOf } from "../../base/packages/names.js";
import type { Finding } from "../../checker/index.js";
import { type DetailedFinding, type Settings, traitsOf } from "../../checker/internal.js";
import { importedStandInFor } from "../engine/library/old-version.js";
import { lastName } from "../engine/library/reference.js";
import type { Configs } from "../engine/project/configs.js";
import { isEsModule } from "../engine/project/program.js";
import type { FileTree } from "../engine/project/tree.js";
import { unreadableMentions } from "../engine/project/unreadable.js";
import type { MigrationRule } from "../engine/rules/rule.js";
import type { TypedContext } from "../engine/rules/typed-context.js";
import { loadTypedContext } from "../engine/running/load-context.js";
import { isErased, isJavaScript } from "../engine/syntax/nodes.js";
import { tokensAround } from "../engine/syntax/occurrences.js";
import { isSpecifier, modeOf } from "../engine/syntax/specifiers.js";
import { referenceOf, specifiersOf } from "../findings.js";
import { type AffectedUse, affectedUseAt } from "./affected-use.js";
import { exemptUses } from "./exempt.js";
import type { UpgradeStep } from "./versions.js";

export function findAffectedUses(
  step: UpgradeStep,
  findings: readonly DetailedFinding[],
  settings: Settings,
  tree: FileTree,
  configs: Configs,
): AffectedUse[] {
  const name = importName(step.name);
  const counted = findings.filter(({ severity }) => severity !== "compatible");
  const subjects = counted.map(referenceOf);
  const probe: MigrationRule = {
    id: "",
    kind: "",
    title: undefined,
    note: undefined,
    except: [],
    subjects,
    summary: { before: "", after: "" },
  };
  const request = {
    old: importedStandInFor(step.old, tree),
    tree,
    configs,
    rules: [probe],
    all: [],
    admits: () => false,
  };
  const context = loadTypedContext(request);
  const specifiers = context.files
    .flatMap((file) => tokensAround(file, name))
    .filter(isSpecifier)
    .filter(({ text }) => packageOf(text) === name);
  return [
    ...counted.flatMap((finding) =>
      traitsOf(finding.rule).scope === "entry"
        ? affectedImports(finding, specifiers, configs)
        : affectedSymbolUses(finding, context),
    ),
    ...(counted.length > 0 ? unreadableMentions(name, tree.files, tree) : []).map(
      (mention): AffectedUse => ({ ...mention, name, weight: "caution" }),
    ),
    ...exemptUses(step, specifiers, settings.exempt, context),
  ];
}

function affectedSymbolUses(finding: Finding, context: TypedContext): AffectedUse[] {
  const { rule, message, severity, waived } = finding;
  const reference = referenceOf(finding);
  const usesOf = (path: readonly string[]): ts.Node[] => {
    const target = path.length > 0 ? context.library.tryFind({ ...reference, path }) : undefined;
    const uses = target ? context.usesOf(target) : [];
    return uses.filter(({ uncertainty }) => uncertainty === undefined).map(({ token }) => token);
  };
  const weightAt = (token: ts.Node): AffectedUse["weight"] => {
    if (traitsOf(rule).scope === "javascript" && !isErased(token)) return "certain";
    return severity === "breaking" || waived === "exempt" ? "provable" : "caution";
  };
  return [
    ...usesOf(reference.path).map((token) => affectedUseAt(token, message, weightAt(token))),
    // A member that became required breaks code which names only its type.
    ...usesOf(reference.path.slice(0, -1)).map((token) => ({
      ...affectedUseAt(token, message, "nearby"),
      name: lastName(reference),
    })),
  ];
}

/** The imports of an entry that can no longer be loaded in their way. */
function affectedImports(
  finding: DetailedFinding,
  specifiers: readonly ts.StringLiteralLike[],
  configs: Configs,
): AffectedUse[] {
  const { lostMode, message } = finding;
  const entries = specifiersOf(finding);
  const isLost = (specifier: ts.StringLiteralLike): boolean =>
    lostMode === undefined || lostMode === (isRequired(specifier, configs) ? "require" : "import");
  return specifiers
    .filter((each) => entries.includes(shortestSpecifier(each.text)) && !isErased(each))
    .filter(isLost)
    .map((each) => affectedUseAt(each, message, "certain"));
}

function isRequired(specifier: ts.StringLiteralLike, configs: Configs): boolean {
  const { parent } = specifier;
  if (ts.isCallExpression(parent) && parent.expression.kind === ts.SyntaxKind.ImportKeyword) {
    return false;
  }
  return (
    modeOf(specifier) === ts.ModuleKind.CommonJS ||
    compilesToRequire(specifier.getSourceFile(), configs)
  );
}

function compilesToRequire(file: ts.SourceFile, configs: Configs): boolean {
  const { CommonJS, Node16, NodeNext } = ts.ModuleKind;
  const { module } = configs.optionsFor(file.fileName) ?? {};
  const followsNode = module !== undefined && module >= Node16 && module <= NodeNext;
  return (
    (!isJavaScript(file) && formatByExtension(file.fileName) === "commonjs") ||
    module === CommonJS ||
    (followsNode && !isEsModule(file))
  );
}
