import { z } from "zod";
import { ts } from "../../../checker/surface/compiler.js";
import { rangeOf } from "../edits/edit.js";
import { restring } from "../edits/style.js";
import {
  type Kind,
  type Origin,
  advise,
  blaming,
  defineKind,
  symbolField,
} from "../format/rule.js";
import { canMove } from "../imports/holders.js";
import type { ExportTarget } from "../library/library.js";
import { lastName, parseReference } from "../library/reference.js";
import type { Scene } from "../scene.js";
import { isBinding } from "../uses/exports.js";
import { moduleOf } from "../uses/modules.js";
import { loadedBy, specifierOf } from "../uses/specifiers.js";
import { accessAt, importTypeOf, isInDocLink, isWritten, namesType } from "../uses/syntax.js";
import type { Use } from "../uses/use.js";
import { barrelsOf, reExport } from "./barrels.js";

export const moveKind: Kind = defineKind(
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
      words: name === "default" ? undefined : [name],
      summary: {
        before: `import { ${name} } from "${reference.entry}"`,
        after: `import { ${name} } from "${to}"`,
      },
      edit: (scene) => {
        const target = blaming(origin, "move", () => scene.library.find(reference));
        if (target.kind === "export") moveExport(target, to, origin, scene);
      },
    };
  },
);

function moveExport(target: ExportTarget, to: string, origin: Origin, scene: Scene): void {
  const { id } = origin;
  const uses = scene.usesOf(target).filter(({ isIndirect }) => !isIndirect);
  const name = scene.newNameOf(target);
  const isType = [...target.symbols].every(({ flags }) => !(flags & ts.SymbolFlags.Value));
  for (const { star } of barrelsOf(target, uses, scene)) {
    const source = star.moduleSpecifier && moduleOf(star.moduleSpecifier, scene);
    if (source && target.modules.has(source)) {
      reExport(star, { name, as: name, module: to, isType }, id, scene);
    }
  }
  for (const use of uses.filter(({ module }) => module && target.modules.has(module))) {
    const { node, token } = use;
    if (isBinding(node) && canMove(node)) {
      scene.draftOf(node, id).retarget(node, id, { module: to });
    } else if (use.form === "access" && !isWritten(node)) {
      moveAccess(use, { name, module: to }, id, scene);
    } else {
      scene.report(
        token,
        id,
        advise(origin, `\`${target.name}\` has moved`, `Take it from "${to}".`),
        true,
      );
    }
  }
}

function moveAccess(
  { node, token }: Use,
  to: { name: string; module: string },
  rule: string,
  scene: Scene,
): void {
  const imported = importTypeOf(token);
  const receiver = accessAt(token)?.receiver;
  const specifier = imported ? specifierOf(imported) : receiver && loadedBy(receiver);
  if (specifier) {
    scene.edit(node, {
      ...rangeOf(specifier),
      rule,
      parts: [restring(specifier, to.module)],
      manner: "yields",
    });
  } else if (!isInDocLink(node)) {
    const parts = [{ ...to, isType: namesType(node), site: node }];
    const need = ts.isIndexedAccessTypeNode(node) ? ["typeof ", ...parts] : parts;
    scene.edit(node, {
      ...rangeOf(node),
      rule,
      parts: need,
      drops: [rangeOf(node)],
      manner: "yields",
    });
  }
}
