import { ts } from "../../base/compiler/typescript.js";
import type { Types } from "../4-changes/equality.js";
import { sameIndexes } from "../4-changes/same-object.js";
import type { ProbeCode } from "./code/snippets.js";
import { type Site, blame, into } from "./prover/site.js";

export interface ChangedIndex {
  readonly site: Site;
  /** A key that the old signature covers. */
  readonly key: ProbeCode;
  readonly infos: { readonly old: ts.IndexInfo; readonly new: ts.IndexInfo | undefined };
}

/** The old type's index signatures, if any differs, each with the new one that takes its keys. */
export function changedIndexes(owner: Site, types: Types): ChangedIndex[] {
  const { equality, checkers, samples } = owner.prover;
  if (sameIndexes(equality, types)) return [];
  const isByString = ({ keyType }: ts.IndexInfo): boolean =>
    Boolean(keyType.flags & ts.TypeFlags.String);
  const candidates = checkers.new.getIndexInfosOfType(types.new);
  const infos = checkers.old.getIndexInfosOfType(types.old).filter(holdsValues);
  return infos.map((old) => {
    const exact = candidates.find(({ keyType }) =>
      equality.same({ old: old.keyType, new: keyType }),
    );
    const next = exact ?? candidates.find(isByString);
    const blamed = blame(owner, { old: old.declaration, new: next?.declaration });
    const key = isByString(old) ? '"key"' : samples.old.typical(old.keyType, "key");
    return {
      site: into(blamed, "property", "the index signature"),
      key,
      infos: { old, new: next },
    };
  });
}

/** `Record<string, never>` is a way to write an empty object, and so is a `Partial` of it. */
function holdsValues({ type }: ts.IndexInfo): boolean {
  return !(type.flags & (ts.TypeFlags.Never | ts.TypeFlags.Undefined));
}
