import type { ts } from "../../../base/compiler/typescript.js";
import type { ImportBinding } from "../syntax/bindings.js";
import type { ImportGroup } from "./groups.js";

/** One imported name as the migrated file will have it. */
export interface PlannedImport {
  /** What it was, unless it is new. */
  readonly binding: ImportBinding | undefined;
  /** Where it was; for a new one, where the file already imports from its module, if it does. */
  readonly group: ImportGroup | undefined;
  readonly references: () => readonly ts.Identifier[];
  readonly module: string;
  readonly name: string;
  readonly rules: string[];
  local: string;
  isType: boolean;
  isRemoved: boolean;
  readonly keepsLocal?: boolean | undefined;
  /** It is left with uses in JSDoc alone, where an `@import` takes its place. */
  isDocumentary?: boolean;
  /** The first place that uses a new import. A `require` must come before it. */
  readonly site?: ts.Node;
}
