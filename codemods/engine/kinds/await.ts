import { ts } from "../../../base/compiler/typescript.js";
import { rangeOf } from "../edits/edit.js";
import { parseReference } from "../library/reference.js";
import { readSnippet } from "../patterns/template.js";
import { type RuleKind, advise, blaming, defineKind, symbolField } from "../rules/rule.js";
import { exportedAs } from "../syntax/bindings.js";
import { callOf, isErased, outer } from "../syntax/nodes.js";
import { canAwait, isAsync, updatesShared } from "../uses/awaiting.js";
import type { Use } from "../uses/use.js";

export const awaitKind: RuleKind = defineKind(
  "await",
  { await: symbolField("A function or a method that now returns a promise.") },
  (fields, origin) => {
    const reference = parseReference(fields.await, origin.packageName);
    const { root } = readSnippet("await $call", "expression", "await", origin);
    return {
      subjects: [reference],
      summary: { before: `${fields.await}(...)`, after: `await ${fields.await}(...)` },
      edit: (context) => {
        const target = blaming(origin, "await", () => context.library.find(reference));
        for (const use of context.usesOf(target)) {
          const { node, token } = use;
          const call = use.form === "reference" || use.form === "access" ? callOf(node) : undefined;
          if (call ? isAwaited(call) : isHarmless(use)) continue;
          const obstacle =
            use.uncertainty ?? (call ? obstacleAt(call) : `\`${token.text}\` is not called here`);
          if (obstacle !== undefined) {
            context.report(
              token,
              origin.id,
              advise(
                origin,
                obstacle,
                `\`${target.name}\` returns a promise now, which must be awaited.`,
              ),
              true,
            );
          } else if (call) {
            const slice = { ...rangeOf(call), fit: { node: call, place: root.getChildAt(1) } };
            context.edit(call, {
              ...rangeOf(call),
              rule: origin.id,
              parts: ["await ", slice],
              fit: { place: call, node: root },
              manner: "wraps",
            });
          }
        }
      },
    };
  },
);

function isAwaited(call: ts.Node): boolean {
  return ts.isAwaitExpression(outer(call).parent);
}

/** Imports and re-exports lead to the calls, and an async override is as it must be. */
function isHarmless({ form, node, module }: Use): boolean {
  if (form === "binding") return module !== undefined;
  return (
    exportedAs(node) !== undefined ||
    isAsync(node) ||
    (isErased(node) && !ts.isTypeQueryNode(node.parent))
  );
}

function obstacleAt(call: ts.Node): string | undefined {
  if (!canAwait(call)) return "`await` is not allowed here";
  if (updatesShared(call)) return "Other code could change the variable during the wait";
  const { parent } = call;
  const continuesChain =
    ts.isOptionalChain(call) &&
    ts.isOptionalChain(parent) &&
    parent.expression === call &&
    !("questionDotToken" in parent && parent.questionDotToken);
  return continuesChain ? "The optional chain would no longer cut it short" : undefined;
}
