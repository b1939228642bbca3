import { ts } from "../../../base/compiler/typescript.js";
import type { ImportBinding } from "../syntax/bindings.js";
import type { Edit } from "./edit.js";
import { removeItems } from "./removal.js";

export interface Report {
  readonly node: ts.Node;
  readonly rule: string;
  readonly message: string;
  /** It stands even if the node is rewritten. Any other lapses with its node. */
  readonly isFirm?: boolean | undefined;
}

/** What a binding is to import from now on. */
export interface Retarget {
  name?: string;
  module?: string;
  readonly rules: string[];
  /** Its variable must not follow the new name. */
  keepsLocal?: boolean;
  /** The name of its variable. Set once the imports are planned. */
  local?: string;
}

/** All that one migration wants done to one file. */
export class FileEdits {
  readonly file: ts.SourceFile;
  readonly edits: Edit[] = [];
  readonly reports: Report[] = [];
  readonly retargets: Map<ImportBinding, Retarget> = new Map();
  /** Bindings that go once nothing refers to them. `true`: even if nothing ever did. */
  readonly watched: Map<ImportBinding, { rule: string; isObsolete: boolean }> = new Map();
  /** Names that new code takes from the global scope, which no import may hide. */
  readonly globals: Set<string> = new Set();
  readonly #doomed = new Map<readonly ts.Node[], { items: Set<ts.Node>; rule: string }>();

  constructor(file: ts.SourceFile) {
    this.file = file;
  }

  /** Neighbours share commas, so the removals from one list are worked out together. */
  removeItem(list: readonly ts.Node[], item: ts.Node, rule: string): void {
    const doomed = this.#doomed.get(list) ?? { items: new Set<ts.Node>(), rule };
    this.#doomed.set(list, doomed);
    doomed.items.add(item);
  }

  retarget(binding: ImportBinding, rule: string, to: { name?: string; module?: string }): Retarget {
    const retarget = Object.assign(this.retargets.get(binding) ?? { rules: [] }, to);
    this.retargets.set(binding, retarget);
    retarget.rules.push(rule);
    return retarget;
  }

  /** The edits that take out what `removeItem` was given. */
  itemRemovals(): Edit[] {
    return [...this.#doomed].flatMap(([list, { items, rule }]) => removeItems(list, items, rule));
  }
}
