import { ts } from "../../../base/compiler/typescript.js";
import { type RuleOrigin, blaming } from "../rules/rule.js";
import type { TypedContext } from "../rules/typed-context.js";
import { exportedAs, isBinding } from "../syntax/bindings.js";
import { accessAt, isErased, isInDocLink, namesType, outer, quoted } from "../syntax/nodes.js";
import type { Use } from "../uses/use.js";
import { LANGUAGE_GLOBALS, HOST_GLOBALS } from "./globals.js";
import { type Match, candidateAround, match } from "./match.js";
import { type Pattern, headOf, pathOf, targetsOf } from "./pattern.js";
import { freeNamesOf, holeName, holesOf } from "./snippet.js";
import { readSnippet } from "./template.js";
import { Constraint } from "./where.js";

export interface PatternFields {
  readonly where?: Readonly<Record<string, string>> | undefined;
  readonly entry?: string | undefined;
}

export function readPattern(
  text: string,
  field: string,
  fields: PatternFields,
  origin: RuleOrigin,
): Pattern {
  const snippet = readSnippet(text, field === "type" ? "type" : "expression", field, origin);
  const head =
    headOf(snippet.root) ??
    origin.fail(field, "the pattern must call or name something of the package.");
  const entry = fields.entry ?? origin.packageName;
  const holes = holesOf(snippet).map(holeName);
  const where = Object.entries(fields.where ?? {}).map(([key, type]): [string, Constraint] => {
    const name = key.replace(/^\$+/, "");
    if (!holes.includes(name)) origin.fail(`where.${key}`, `the pattern has no hole $${name}.`);
    return [name, new Constraint(type, entry)];
  });
  return { snippet, root: snippet.root, entry, where: new Map(where), head };
}

export function entriesOf({ entry, where }: Pattern): string[] {
  return [
    entry,
    ...[...where.values()].flatMap(({ references }) => references.map((each) => each.entry)),
  ];
}

/** A use of a pattern's head that the pattern cannot speak for. */
export interface Stray {
  readonly use: Use;
  readonly reason: string;
  /** It only passes the name on to other files. */
  readonly isReExport?: boolean;
}

export interface Sites {
  readonly matches: readonly Match[];
  readonly strays: readonly Stray[];
  /** The imports that matches may leave unused. */
  readonly bindings: readonly Use[];
}

export function findSites(
  pattern: Pattern,
  field: string,
  origin: RuleOrigin,
  context: TypedContext,
): Sites {
  const { library } = context;
  const names = freeNamesOf(pattern.snippet).filter(
    ({ text }) => !LANGUAGE_GLOBALS.has(text) && !HOST_GLOBALS.has(text),
  );
  const named = names.map(({ text }) =>
    blaming(origin, field, () => library.find({ entry: pattern.entry, path: [text] })),
  );
  for (const [name, constraint] of pattern.where) {
    blaming(origin, `where.${name}`, () => constraint.verify(library));
  }
  const targets = blaming(origin, field, () => targetsOf(pattern, library));
  const matcher = { pattern, code: context, isUse: context.isUse.bind(context) };
  const matches = new Map<ts.Node, Match>();
  const strays: Stray[] = [];
  for (const use of targets.flatMap((target) => context.usesOf(target))) {
    const isExpression = use.form === "reference" || use.form === "access";
    const candidate =
      isExpression && isSameRealm(use.node, pattern)
        ? candidateAround(use.node, pattern)
        : undefined;
    const found = candidate && match(candidate, matcher);
    if (found) {
      matches.set(
        found.node,
        Object.assign(found, { uncertainty: use.uncertainty ?? found.uncertainty }),
      );
    } else strays.push(...strayAt(use, pattern, candidate !== undefined));
  }
  const bindings = [...new Set([...targets, ...named])]
    .filter(({ kind }) => kind === "export")
    .flatMap((target) => context.usesOf(target))
    .filter(({ node }) => isBinding(node));
  return { matches: [...matches.values()], strays, bindings };
}

function isSameRealm(node: ts.Node, { root }: Pattern): boolean {
  if (ts.isTypeNode(root)) return namesType(node);
  return (
    !isErased(node) &&
    !ts.isExportSpecifier(node.parent) &&
    !ts.isShorthandPropertyAssignment(node.parent)
  );
}

function strayAt(use: Use, pattern: Pattern, hasShape: boolean): Stray[] {
  const { node, token, uncertainty, module } = use;
  // What may be a member is too common to report. A module is known for what it is.
  if (uncertainty !== undefined) return module ? [{ use, reason: uncertainty }] : [];
  if (isInDocLink(node)) return [];
  if (ts.isExportSpecifier(node) || exportedAs(node) !== undefined) {
    // A class that is made in another way is still a type.
    const isItsType = isErased(node) && ts.isNewExpression(pattern.head.parent);
    const reason = `\`${token.text}\` is exported again`;
    return isItsType ? [] : [{ use, reason, isReExport: true }];
  }
  const reason = strayReason(use, pattern, hasShape);
  return reason === undefined ? [] : [{ use, reason }];
}

function strayReason(use: Use, pattern: Pattern, hasShape: boolean): string | undefined {
  const { form, node, token } = use;
  const name = `\`${token.text}\``;
  if (ts.isTypeNode(pattern.root)) {
    return namesType(node) && ts.isExpressionWithTypeArguments(node.parent)
      ? `${name} is extended`
      : undefined;
  }
  if (hasShape) {
    const isByOtherWay =
      pathOf(pattern.head) !== undefined &&
      form === "access" &&
      use.module === undefined &&
      pathOf(node) === undefined;
    return isByOtherWay
      ? `${quoted(node)} is reached in a way that the rule does not know`
      : undefined;
  }
  if (form === "binding") return use.module ? undefined : `${name} is taken off its object`;
  if (form === "key" || form === "declaration") return `${name} is implemented here`;
  if (namesType(node)) return undefined;
  const { parent } = outer(node);
  const member = parent.getLastToken();
  // The static members of a class are not touched by a pattern for its constructor.
  const isOwner =
    member !== undefined &&
    accessAt(member)?.whole === parent &&
    !/^(?:call|apply|bind)$/.test(member.getText());
  if (isOwner && form !== "string" && ts.isNewExpression(pattern.head.parent)) return undefined;
  return `${name} is used as a value`;
}
