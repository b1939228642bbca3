import { ts } from "../../../base/compiler/typescript.js";
import { commentPlace } from "../edits/comments.js";
import { type Edit, type Part, type Slice, insertion, isSlice, rangeOf } from "../edits/edit.js";
import { commaAfter } from "../edits/removal.js";
import { indentAt, stringLiteral, styleOf } from "../edits/style.js";
import { isReference } from "../syntax/nodes.js";
import { descendants, occurrences } from "../syntax/occurrences.js";
import { type Atom, closesList, layOut, roleIn } from "./layout.js";
import { type Snippet, holeName, isRestHole, leavesOf, localsOf } from "./snippet.js";

/** One site to rewrite, and what fills the template there. */
export interface Rewrite {
  readonly rule: string;
  readonly node: ts.Node;
  readonly template: Snippet;
  /** The code that each hole stands for. */
  readonly holes: ReadonlyMap<string, readonly ts.Node[]>;
  /** Old nodes that stand for an export of this name, however they spell it. */
  readonly names?: ReadonlyMap<ts.Node, string>;
  /** How to write a leaf of the template, if not as it stands. */
  readonly spell: (leaf: ts.Node) => readonly Part[] | undefined;
  /** The template's names are its own, and give way to those in the holes. */
  readonly isHygienic: boolean;
}

/** The edit, and before it one that saves the comments for which the template has no place. */
export function rewrite(site: Rewrite): Edit[] {
  const { node, template, holes, rule } = site;
  const { text } = node.getSourceFile();
  const { parts, orphans } = layOut(oldAtoms(site), freshAtoms(site));
  const { root } = template;
  const passed = root && holeName(root) !== undefined ? parts.find(isSlice) : undefined;
  const edit: Edit = {
    ...rangeOf(node),
    rule,
    parts,
    drops: [...holes.values()].flat().map(rangeOf),
    fit:
      root && (ts.isExpression(node) || ts.isTypeNode(node))
        ? { place: node, node: passed?.fit ? passed : root }
        : undefined,
  };
  if (orphans.length === 0) return [edit];
  const place = commentPlace(node);
  const separator = styleOf(node.getSourceFile()).newline + indentAt(text, place);
  return [
    { ...insertion(place, rule, ...orphans.map((each) => each + separator)), manner: "yields" },
    edit,
  ];
}

/** A template as new code beside a node, of which it replaces nothing. */
export function partsOf(site: Rewrite): readonly Part[] {
  return layOut([], freshAtoms(site)).parts;
}

function oldAtoms({ node, holes, names }: Rewrite): Atom[] {
  const { text } = node.getSourceFile();
  const keys = new Map(names);
  for (const [name, nodes] of holes) for (const each of nodes) keys.set(each, `$${name}`);
  const leaves = leavesOf(node, (each) => keys.has(each));
  const atoms: Atom[] = [];
  let position = node.getStart();
  for (const [index, leaf] of leaves.entries()) {
    const next = leaves[index + 1];
    const isComma = leaf.kind === ts.SyntaxKind.CommaToken;
    // A trailing comma is part of the gap, and the commas within a `$$$hole` are part of the hole.
    if (
      isComma &&
      next &&
      (/^[)\]}]$/.test(next.getText()) || keys.get(next) === atoms.at(-1)?.key)
    ) {
      continue;
    }
    const key =
      keys.get(leaf) ?? (leaf.kind === ts.SyntaxKind.QuestionDotToken ? "." : leaf.getText());
    const continues = key.startsWith("$") && key === atoms.at(-1)?.key;
    const gap = text.slice(position, leaf.getStart());
    if (!continues) atoms.push({ key, gap, parts: [], role: roleIn(node, leaf) });
    position = leaf.end;
  }
  return atoms;
}

function freshAtoms(site: Rewrite): Atom[] {
  const { template, holes, node } = site;
  const file = node.getSourceFile();
  const { newline, indent: unit, semicolon } = styleOf(file);
  const base = indentAt(file.text, node.getStart());
  const locals = site.isHygienic ? safeLocals(site) : new Map<string, string>();
  const leaves = withoutEmptyRests(template.leaves, holes);
  let indent = base;
  return leaves.flatMap((leaf, index) => {
    const before = index === 0 ? "" : template.source.slice(leaf.pos, leaf.getStart());
    // Templates are indented by two spaces.
    const gap = before.replaceAll(
      /\r?\n( *)(?=(\r?\n)?)/g,
      (_all, spaces: string, blank?: string) => {
        indent = base + unit.repeat(spaces.length >> 1);
        return blank ? newline : newline + indent;
      },
    );
    const name = holeName(leaf);
    const nodes = name === undefined ? undefined : holes.get(name);
    const isDispensable =
      leaf.kind === ts.SyntaxKind.SemicolonToken &&
      !ts.isForStatement(leaf.parent) &&
      /^[ \t]*\n\s*[^\s([`]|^\s*$/.test(template.source.slice(leaf.end));
    if (isDispensable && semicolon === "") return [];
    const parts = nodes
      ? slicesOf(nodes, leaf, template.text.includes("\n") ? indent : undefined)
      : (site.spell(leaf) ?? [spellPlain(leaf, locals, file)]);
    const previous = leaves[index - 1];
    const opens =
      previous !== undefined && previous.end < leaf.pos && /^[([]$/.test(previous.getText());
    return [
      {
        key: nodes ? `$${name}` : leaf.getText(),
        gap: opens ? "" : gap,
        parts,
        role: roleIn(template.root, leaf),
        closesList: closesList(leaf) && !/^[([]$/.test(previous?.getText() ?? ""),
      },
    ];
  });
}

function spellPlain(
  leaf: ts.Node,
  locals: ReadonlyMap<string, string>,
  file: ts.SourceFile,
): string {
  if (ts.isStringLiteral(leaf) && !ts.isJsxAttribute(leaf.parent) && !/["']/.test(leaf.text)) {
    return stringLiteral(leaf.text, styleOf(file).quote);
  }
  const isName =
    isReference(leaf) ||
    (ts.isIdentifier(leaf) &&
      !ts.isPropertyAccessExpression(leaf.parent) &&
      !ts.isPropertyAssignment(leaf.parent));
  const local = isName ? locals.get(leaf.getText()) : undefined;
  if (local === undefined) return leaf.getText();
  return ts.isShorthandPropertyAssignment(leaf.parent) ? `${leaf.getText()}: ${local}` : local;
}

/** One slice for each run of neighbours, since a hole may stand for the rest of an object's keys. */
function slicesOf(nodes: readonly ts.Node[], leaf: ts.Node, indent: string | undefined): Part[] {
  const runs: ts.Node[][] = [];
  for (const node of nodes) {
    const last = runs.at(-1)?.at(-1);
    const isNext =
      last !== undefined &&
      (last.end === node.pos || commaAfter(node.getSourceFile().text, last.end) === node.pos - 1);
    if (isNext) runs.at(-1)?.push(node);
    else runs.push([node]);
  }
  return runs.flatMap((run, index) => [index > 0 ? ", " : "", sliceOf(run, leaf, indent)]);
}

function sliceOf(nodes: readonly ts.Node[], leaf: ts.Node, indent: string | undefined): Slice {
  const [first = leaf] = nodes;
  const start = first.getStart();
  const place = ts.isTypeReferenceNode(leaf.parent) ? leaf.parent : leaf;
  const isSingle =
    !isRestHole(leaf) && nodes.length === 1 && (ts.isExpression(first) || ts.isTypeNode(first));
  // The lines of a template literal or of JSX text are data.
  const isRigid = (node: ts.Node): boolean =>
    (ts.isTemplateLiteralToken(node) || ts.isStringLiteral(node)) && node.getText().includes("\n");
  const shifts = indent !== undefined && !nodes.flatMap(descendants).some(isRigid);
  return {
    start,
    end: nodes.at(-1)?.end ?? start,
    fit: isSingle ? { node: first, place } : undefined,
    indent: shifts ? [indentAt(first.getSourceFile().text, start), indent] : undefined,
  };
}

/** Leaves out each `$$$hole` that stands for nothing, with one comma. */
function withoutEmptyRests(leaves: readonly ts.Node[], holes: Rewrite["holes"]): ts.Node[] {
  const kept = [...leaves];
  const isComma = (leaf: ts.Node | undefined): boolean => leaf?.kind === ts.SyntaxKind.CommaToken;
  for (const leaf of leaves.filter((each) => holes.get(holeName(each) ?? "")?.length === 0)) {
    const index = kept.indexOf(leaf);
    if (isComma(kept[index - 1])) kept.splice(index - 1, 2);
    else kept.splice(index, isComma(kept[index + 1]) ? 2 : 1);
  }
  return kept;
}

/** New names for those that the template declares and the code in a hole uses. */
function safeLocals({ template, holes, node }: Rewrite): Map<string, string> {
  const nodes = [...holes.values()].flat();
  const isUsed = (name: string): boolean =>
    occurrences(node.getSourceFile(), name).some(
      (token) =>
        isReference(token) && nodes.some(({ pos, end }) => pos <= token.pos && token.end <= end),
    );
  const renamed = new Map<string, string>();
  for (const name of [...localsOf(template)].filter(isUsed)) {
    let number = 2;
    while (isUsed(name + String(number))) number += 1;
    renamed.set(name, name + String(number));
  }
  return renamed;
}
