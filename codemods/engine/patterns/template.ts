import { ts } from "../../../base/compiler/typescript.js";
import { type Part, type Slice, rangeOf } from "../edits/edit.js";
import type { RuleOrigin } from "../rules/rule.js";
import type { TypedContext } from "../rules/typed-context.js";
import { accessAt, namesType } from "../syntax/nodes.js";
import { moduleOf } from "../uses/modules.js";
import { HOST_GLOBALS, LANGUAGE_GLOBALS } from "./globals.js";
import type { Match } from "./match.js";
import type { Rewrite } from "./rewrite.js";
import { type Grammar, type Snippet, freeNamesOf, parseSnippet } from "./snippet.js";

/** New code, and where its free names come from. */
export interface Template {
  readonly snippet: Snippet;
  readonly imports: ReadonlyMap<string, string>;
  readonly origin: RuleOrigin;
}

export function readSnippet(
  text: string,
  grammar: Grammar,
  field: string,
  origin: RuleOrigin,
): Snippet & { root: ts.Node } {
  const snippet = parseSnippet(text.trim(), [grammar]);
  if (typeof snippet !== "string" && snippet.root) return { ...snippet, root: snippet.root };
  const what = grammar === "type" ? "a type" : "an expression";
  return origin.fail(
    field,
    `"${field}" is not ${what}: ${typeof snippet === "string" ? snippet : ""}`,
  );
}

/** How the free names of a template are written at one site. `entry` is that of the old names. */
export function nameWriterFor(
  { snippet, imports, origin }: Template,
  { node, names }: Pick<Match, "node" | "names">,
  entry: string,
  context: TypedContext,
): Rewrite["spell"] {
  const free = new Set<ts.Node>(freeNamesOf(snippet));
  const { packageName, id } = origin;
  const spell = (leaf: ts.Identifier): Part[] => {
    const name = leaf.text;
    const source = imports.get(name);
    const same = [...names].find(([, each]) => each === name)?.[0];
    if (source === undefined && same && !context.renamed.has(name)) return [rangeOf(same)];
    const isHostGlobal =
      HOST_GLOBALS.has(name) && !context.library.tryFind({ entry: packageName, path: [name] });
    if (source === undefined && (LANGUAGE_GLOBALS.has(name) || isHostGlobal)) {
      context.editsOf(node, id).globals.add(name);
      return [isHidden(name, node, context) ? `globalThis.${name}` : name];
    }
    const [module = packageName, exported = name] = source?.split("#") ?? [];
    const qualifier = module === entry ? qualifierIn([...names.keys()], entry, context) : undefined;
    if (qualifier) return [qualifier, `.${exported}`];
    return [
      { module: context.relocate(module), name: exported, isType: namesType(leaf), site: node },
    ];
  };
  return (leaf) => {
    if (!free.has(leaf) || !ts.isIdentifier(leaf)) return undefined;
    const parts = spell(leaf);
    return ts.isShorthandPropertyAssignment(leaf.parent) ? [`${leaf.text}: `, ...parts] : parts;
  };
}

/** The `lib` of `lib.name`, by which other exports of that module can be had too. */
function qualifierIn(
  nodes: readonly ts.Node[],
  entry: string,
  context: TypedContext,
): Slice | undefined {
  const receivers = nodes.flatMap((node) => {
    const name = ts.isIdentifier(node) ? undefined : node.getLastToken();
    return (name && accessAt(name)?.receiver) ?? [];
  });
  const isEntry = (receiver: ts.Node): boolean => {
    const module = moduleOf(receiver, context);
    if (!module) return false;
    const exported = new Set(context.checker.getExportsOfModule(module).map(({ name }) => name));
    // A namespace such as `z` serves as well if it has nearly all that the entry has.
    return context.library.modulesOf(entry).some((each) => {
      const all = context.checker.getExportsOfModule(each);
      return (
        each === module ||
        all.filter(({ name }) => !exported.has(name)).length <= Math.min(2, all.length / 10)
      );
    });
  };
  const receiver = receivers.find(isEntry);
  return receiver && rangeOf(receiver);
}

/** Whether the project has a variable of a global's name in scope. */
function isHidden(name: string, site: ts.Node, context: TypedContext): boolean {
  const symbol = context.checker.resolveName(name, site, ts.SymbolFlags.Value, true);
  const declaration = symbol?.declarations?.[0];
  return (
    declaration !== undefined &&
    declaration.getSourceFile() === site.getSourceFile() &&
    name !== "globalThis"
  );
}
