import * as z from "zod";
import { ts } from "../../../base/compiler/typescript.js";
import { rangeOf } from "../edits/edit.js";
import { restring } from "../edits/style.js";
import { canMove, isExported } from "../imports/groups.js";
import { isCommonJs } from "../imports/spelling.js";
import { type ExportTarget, isModule } from "../library/library.js";
import { lastName, parseReference } from "../library/reference.js";
import {
  type RuleKind,
  type RuleOrigin,
  advise,
  blaming,
  defineKind,
  symbolField,
} from "../rules/rule.js";
import type { TypedContext } from "../rules/typed-context.js";
import { type ImportBinding, importedName, isBinding, localNameOf } from "../syntax/bindings.js";
import {
  accessAt,
  importTypeOf,
  inner,
  isInDocLink,
  isWritten,
  namesType,
} from "../syntax/nodes.js";
import type { Token } from "../syntax/occurrences.js";
import { loadedBy, specifierOf } from "../syntax/specifiers.js";
import { valueOf } from "../uses/modules.js";
import { isConstant, referencesTo } from "../uses/scope.js";
import type { Use } from "../uses/use.js";
import { followModule } from "./move-modules.js";

export const moveKind: RuleKind = defineKind(
  "move",
  {
    move: symbolField("The export, by its old entry."),
    to: z
      .string()
      .regex(/^[^\s#]+$/, "must be a module specifier")
      .describe("The entry or the package that has it now."),
  },
  ({ move, to }, origin) => {
    const reference = parseReference(move, origin.packageName);
    const name = lastName(reference);
    if (reference.path.length > 1) origin.fail("move", "only an export can move, not a member.");
    return {
      subjects: [reference],
      words: name === "default" ? undefined : [name, reference.entry],
      movesTo: to,
      summary: {
        before: `import { ${name} } from "${reference.entry}"`,
        after: `import { ${name} } from "${to}"`,
      },
      edit: (context) => {
        const target = blaming(origin, "move", () => context.library.find(reference));
        if (target.kind === "export") moveExport(target, reference.entry, to, origin, context);
      },
    };
  },
);

function moveExport(
  target: ExportTarget,
  entry: string,
  to: string,
  origin: RuleOrigin,
  context: TypedContext,
): void {
  const { id } = origin;
  const destination = { name: context.newNameOf(target), module: to };
  const followers = followModule(target, entry, to, id, context);
  const hasFollowed = ({ node, token }: Use): boolean => {
    const holder =
      accessAt(token)?.receiver ?? (ts.isBindingElement(node) && valueOf(node.parent.parent));
    return holder ? followers.has(inner(holder)) : false;
  };
  // A barrel that passes the package on gets the export from its new place.
  const isFromBarrel = ({ module }: Use): boolean =>
    module !== undefined && isModule(module) && !target.modules.has(module);
  for (const use of context.usesOf(target)) {
    const { node, token, form, module } = use;
    if (use.isIndirect || isFromBarrel(use) || hasFollowed(use)) continue;
    const isDirect = module !== undefined && target.modules.has(module);
    if (isDirect && isBinding(node) && isTakenOffNamespace(node)) {
      if (!inlineBinding(node, destination, id, context)) reportMove(token, to, origin, context);
    } else if (isDirect && isBinding(node) && canMove(node)) {
      context.editsOf(node, id).retarget(node, id, { module: to });
    } else if (isDirect && form === "access" && !isWritten(node)) {
      moveAccess(use, destination, id, context);
    } else {
      reportMove(token, to, origin, context);
    }
  }
}

function reportMove(token: Token, to: string, origin: RuleOrigin, context: TypedContext): void {
  const message = advise(origin, `\`${token.text}\` has moved`, `Take it from "${to}".`);
  context.report(token, origin.id, message, true);
}

/** `const { name } = lib` in an ES module, which has no `require` to put in its place. */
function isTakenOffNamespace(binding: ImportBinding): binding is ts.BindingElement {
  if (!ts.isBindingElement(binding) || isCommonJs(binding.getSourceFile())) return false;
  const value = valueOf(binding.parent.parent);
  return !value || !loadedBy(value);
}

/** Has each use of the variable take the export from an import. Says whether that could be done. */
function inlineBinding(
  binding: ts.BindingElement,
  to: { name: string; module: string },
  rule: string,
  context: TypedContext,
): boolean {
  const local = localNameOf(binding);
  if (!local || binding.initializer || !isConstant(binding) || isExported(binding)) return false;
  const references = referencesTo(local, context.checker);
  const hasRest = binding.parent.elements.some(
    (each) => ts.isBindingElement(each) && each.dotDotDotToken,
  );
  if (hasRest || references.some(({ parent }) => ts.isExportSpecifier(parent))) return false;
  // A rename of the same export respells these names, and must lapse.
  const manner = to.name === importedName(binding) ? "yields" : "wraps";
  for (const site of references) {
    const key = ts.isShorthandPropertyAssignment(site.parent) ? `${site.text}: ` : "";
    const parts = [key, { ...to, isType: namesType(site), site }];
    context.edit(site, { ...rangeOf(site), rule, parts, drops: [rangeOf(site)], manner });
  }
  context.editsOf(binding, rule).watched.set(binding, { rule, isObsolete: true });
  return true;
}

function moveAccess(
  { node, token }: Use,
  to: { name: string; module: string },
  rule: string,
  context: TypedContext,
): void {
  const imported = importTypeOf(token);
  const receiver = accessAt(token)?.receiver;
  const specifier = imported ? specifierOf(imported) : receiver && loadedBy(receiver);
  if (specifier) {
    context.edit(node, {
      ...rangeOf(specifier),
      rule,
      parts: [restring(specifier, to.module)],
      manner: "yields",
    });
  } else if (!isInDocLink(node)) {
    const parts = [{ ...to, isType: namesType(node), site: node }];
    const need = ts.isIndexedAccessTypeNode(node) ? ["typeof ", ...parts] : parts;
    context.edit(node, {
      ...rangeOf(node),
      rule,
      parts: need,
      drops: [rangeOf(node)],
      manner: "yields",
    });
  }
}
