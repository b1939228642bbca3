import type { Types } from "../changes/equality.js";
import { sameIndexes } from "../changes/same-object.js";
import type { Prover } from "../proofs/prover.js";
import type { Code } from "../proofs/snippets.js";
import { ts } from "../surface/compiler.js";

export interface IndexSample {
  /** A key that the old signature covers. */
  readonly key: Code;
  readonly infos: { readonly old: ts.IndexInfo; readonly new: ts.IndexInfo | undefined };
}

/** The old type's index signatures, if any differs, each with the new one that takes its keys. */
export function indexSamples({ equality, checkers, samples }: Prover, types: Types): IndexSample[] {
  if (sameIndexes(equality, types)) return [];
  const candidates = checkers.new.getIndexInfosOfType(types.new);
  return checkers.old.getIndexInfosOfType(types.old).map((old) => {
    const exact = candidates.find((next) => equality.same({ old: old.keyType, new: next.keyType }));
    const byString = candidates.find((next) => next.keyType.flags & ts.TypeFlags.String);
    const key =
      old.keyType.flags & ts.TypeFlags.String ? '"key"' : samples.old.typical(old.keyType, "key");
    return { key, infos: { old, new: exact ?? byString } };
  });
}
