// Places where the project spells an export's name far from the module that it is looked up in.

import { ts } from "../../../base/compiler/typescript.js";
import type { ExportTarget } from "../library/library.js";
import { inner, namedBy, quoted } from "../syntax/nodes.js";
import type { Token } from "../syntax/occurrences.js";
import { indexedWith } from "./keys.js";
import { type Lookup, moduleOf } from "./modules.js";
import { takenFor } from "./shapes.js";
import type { Codebase } from "./use.js";

/** A constant that a module is indexed with, or a member of a type that a module is taken for. */
export function detourAt(token: Token, target: ExportTarget, code: Codebase): Lookup | undefined {
  const among = (values: readonly ts.Node[]): Offer | undefined =>
    values.map((value) => offerOf(value, token.text, target, code)).find(Boolean);
  const holder = namedBy(token);
  if (holder && ts.isTypeElement(holder)) {
    const offer = among(takenFor(holder.parent, code));
    const uncertainty = offer && `${quoted(offer.value)} is a module, and must fit this type`;
    return offer && { form: "declaration", node: holder, ...offer.source, uncertainty };
  }
  const offer = ts.isStringLiteralLike(token) ? among(indexedWith(token, code)) : undefined;
  const uncertainty = offer && `${quoted(token)} may be used as a key of ${quoted(offer.value)}`;
  return offer && { form: "string", node: token, ...offer.source, uncertainty };
}

interface Offer {
  readonly value: ts.Node;
  readonly source: Pick<Lookup, "module" | "symbol">;
}

function offerOf(
  value: ts.Node,
  name: string,
  target: ExportTarget,
  code: Codebase,
): Offer | undefined {
  const { library } = code;
  // Here a string is a value, and no specifier.
  const module = ts.isStringLiteralLike(inner(value)) ? undefined : moduleOf(value, code);
  const symbol = module && library.exportOf(module, name);
  const isTarget = symbol !== undefined && target.symbols.has(library.resolved(symbol));
  return isTarget ? { value, source: { module, symbol } } : undefined;
}
